"""A bound in floating point, on a part for which the relaxation is too large or too slow."""

from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from math import inf

from numpy.random import Generator, default_rng

from ..base.arrays import Ints, kernel_seed
from ..flow.bound import Flow
from ..problem.objective import Objective
from ..relaxation.fit import plain_bound
from ..running.run import Run
from ..running.work import Work
from ..sdp.spectral import SpectralBound
from .settings import SearchSettings

_LEAST_SHARE = 0.05  # of the work, for a method that is behind, so that its gain stays known
_HORIZON = 2.0  # a method is judged by where it would be after so many times the work so far


class _Method:
    """One way to a bound, which is set up when it first has a turn, and what it has gained."""

    def __init__(self, name: str, build: Callable[[], Flow | SpectralBound], bound: float) -> None:
        self.name, self._build = name, build
        self._solver: Flow | SpectralBound | None = None
        self.work, self.bound, self.converged = 0.0, bound, False
        self._history: list[tuple[Work, float]] = [(self.work, bound)]

    def advance(self, run: Run) -> None:
        """A short turn."""
        self._solver = solver = self._solver or self._build()
        solver.advance(run)
        self.work, self.converged = solver.work, solver.converged
        self.bound = min(self.bound, solver.bound)
        self._history.append((self.work, self.bound))
        if self.converged:
            self._solver = None  # its memory is free for others

    @property
    def measured(self) -> bool:
        """Whether it has given a bound of its own."""
        return self._solver is not None and self._solver.bound < inf

    def outlook(self, more: Work) -> float:
        """The bound after more work, if it gained as it did in the last half of its own."""
        work, bound = self._history[bisect_right(self._history, (self.work / 2, inf)) - 1]
        return self.bound - more * (bound - self.bound) / (self.work - work or inf)


class UncertifiedBound:
    """Flows where they apply, and the spectral bound. The one that promises more has the work."""

    def __init__(
        self,
        objective: Objective,
        labels: Ints,
        rng: Generator,
        settings: SearchSettings,
        *,
        head_start: Work,
    ) -> None:
        """The relaxation takes over after the work of the `head_start`, unless that is infinite."""
        self.alone, self._head_start = head_start == inf, head_start
        self.bound, self.method = plain_bound(objective), "edges"
        given = objective, labels.copy(), default_rng(kernel_seed(rng))
        self._methods = [_Method("spectral", partial(SpectralBound, *given), self.bound)]
        if objective.unsigned:
            self._methods.insert(0, _Method("flow", partial(Flow, *given), self.bound))

    @property
    def converged(self) -> bool:
        """Whether more work would gain next to nothing, or is the relaxation's."""
        converged = [each.converged for each in self._methods]
        return all(converged) if self.alone else any(converged) or self._work > self._head_start

    def advance(self, score: float, run: Run) -> float:
        """Tighten the bound towards a partition's score, and return the work done."""
        before, method = self._work, self._next(score)
        method.advance(run)
        if method.bound < self.bound:
            self.bound, self.method = method.bound, method.name
        return self._work - before

    @property
    def _work(self) -> Work:
        return sum(each.work for each in self._methods)

    def _next(self, score: float) -> _Method:
        """They share the work evenly until both have a bound."""
        busy = [each for each in self._methods if not each.converged]
        last = min(busy, key=lambda each: each.work)
        if last.work < _LEAST_SHARE * self._work or not all(each.measured for each in busy):
            return last
        return min(busy, key=lambda each: max(each.outlook(_HORIZON * self._work), score))
