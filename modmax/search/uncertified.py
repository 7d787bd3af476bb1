"""A bound in floating point, on a part for which the relaxation is too large or too slow."""

from math import inf

from numpy.random import Generator

from ..base.arrays import Ints
from ..flow.bound import Flow
from ..problem.objective import Objective
from ..relaxation.fit import plain_bound
from ..running.run import Run
from ..running.work import Work
from ..sdp.dual import spectral_bound
from .settings import SearchSettings


class UncertifiedBound:
    """Flows where they apply, and an eigenvalue where they make little headway."""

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
        self.alone, self._head_start, self._settings = head_start == inf, head_start, settings
        self.bound, self.method = plain_bound(objective), "edges"
        self._objective, self._rng = objective, rng
        self._flow = Flow(objective, labels, rng) if objective.unsigned else None
        self._eigenvalue_due = True

    @property
    def converged(self) -> bool:
        """Whether more work would gain next to nothing."""
        if self._flow is None:
            return not self._eigenvalue_due
        return self._flow.converged or self._flow.work > self._head_start

    def advance(self, score: float, run: Run) -> float:
        """Tighten the bound towards a partition's score, and return the work done."""
        flow, work = self._flow, 0.0
        if flow:
            before = flow.work
            flow.advance(run)
            self._take(flow.bound, "flow")
            work = flow.work - before
        if self._eigenvalue_due and (not flow or flow.work > self._settings.spectral_after):
            self._eigenvalue_due = False
            if not flow or self.bound - score > self._settings.spectral_gap:
                self._take(spectral_bound(self._objective, self._rng, run.budget), "spectral")
        return work

    def _take(self, bound: float, method: str) -> None:
        if bound < self.bound:
            self.bound, self.method = bound, method
