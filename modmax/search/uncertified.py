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

_LEAST_SHARE = 0.05  # of the work, for a method that is behind, so that its gain stays known


class _Method:
    """One way to a bound, which is set up when it first has a turn, and what it has gained."""

    def __init__(self, name: str, build: Callable[[], Flow | SpectralBound]) -> None:
        self.name, self._build = name, build
        self._solver: Flow | SpectralBound | None = None
        self.work, self.bound, self.converged = 0.0, inf, False
        self.estimates: list[tuple[Work, float]] = []  # of its bound, after each turn

    def advance(self, run: Run) -> None:
        """A short turn."""
        self._solver = solver = self._solver or self._build()
        solver.advance(run)
        self.work, self.bound, self.converged = solver.work, solver.bound, solver.converged
        if solver.estimate < inf:
            self.estimates.append((self.work, solver.estimate))
        if self.converged:
            self._solver = None  # its memory is free for others

    def outlook(self, more: Work, least: float) -> tuple[float, float]:
        """The estimate after more work, at the gain of the last half of its own, and that now."""
        half = max(bisect_right(self.estimates, (self.work / 2, inf)) - 1, 0)
        (work, then), (_, now) = self.estimates[half], self.estimates[-1]
        return max(now - more * max(then - now, 0) / (self.work - work or inf), least), now


class UncertifiedBound:
    """Flows where they apply, and the spectral bound. The one that promises more has the work."""

    def __init__(
        self, objective: Objective, labels: Ints, rng: Generator, *, head_start: Work
    ) -> None:
        """The relaxation takes over after the work of the `head_start`, unless that is infinite."""
        self.alone, self._head_start = head_start == inf, head_start
        self.bound, self.method = plain_bound(objective), "edges"
        given = objective, labels.copy(), default_rng(kernel_seed(rng))
        self._methods = [_Method("spectral", partial(SpectralBound, *given))]
        if objective.unsigned:
            self._methods.insert(0, _Method("flow", partial(Flow, *given)))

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
        """The one that would be lowest after as much work again, once both can tell."""
        busy = [each for each in self._methods if not each.converged]
        last = min(busy, key=lambda each: each.work)
        if last.work < _LEAST_SHARE * self._work or not all(each.estimates for each in busy):
            return last
        return min(busy, key=lambda each: each.outlook(self._work, score))
