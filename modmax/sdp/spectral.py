"""A bound on all partitions from the top eigenvalue of the costs, in time linear in the edges.

It works in stages. In each, Lanczos's method bounds the eigenvalue of the last stage's `Dual`,
while the ascent goes on beside it towards a better one.
"""

from math import inf

import numpy as np
from numpy.random import Generator

from ..base.arrays import Ints
from ..problem.objective import Objective
from ..running.run import Run
from ..running.work import Work, lanczos_step_work
from ..running.workers import in_this_process, side_by_side
from .blocks import BlockAscent
from .dual import Dual
from .lanczos import FAILURE, ROUNDING, Lanczos
from .settings import SpectralSettings

_MOST_MAGNITUDE = 1e12  # of an objective whose vectors stay within the range of single precision
_PRECISION = 1e-5  # a gain that does not show in a report


class SpectralBound:
    """The bound after any number of short steps. Nothing depends on the clock or the threads."""

    def __init__(
        self,
        objective: Objective,
        labels: Ints,
        rng: Generator,
        settings: SpectralSettings = SpectralSettings(),  # noqa: B008 (frozen)
    ) -> None:
        """Start from the blocks and the vectors that a good partition suggests."""
        self._settings, self._rng, self._size = settings, rng, objective.size
        self.bound, self.converged = inf, objective.magnitude > _MOST_MAGNITUDE
        self.work: Work = 0.0
        self.estimate = inf  # of the bound without its eigenvalue, which tends to nothing
        if self.converged:
            return
        self._ascent = BlockAscent(objective, labels, rng, settings.ascent)
        self._attained = objective.score(labels)
        self._product_work = lanczos_step_work(objective.size, len(objective.neighbour))
        self._history: list[tuple[Work, float]] = []  # with the bound, after each stage
        self._dual: Dual | None = None  # whose eigenvalue is being found
        self._settled = False  # whether its blocks and rank had long been as they were
        self._lanczos: Lanczos | None = None
        self._sweeps, self._last_sweep = 0, settings.stage_sweeps[0]  # so far, and of this stage
        self._last_step = 0  # of this stage
        self._hurried = False  # whether it takes fewer steps than its margin calls for

    def advance(self, run: Run) -> None:
        """Work for a fraction of a second."""

        def both() -> None:
            self.work += sum(side_by_side([self._multiply, self._ascend]))

        if self.converged or run.budget.spent():
            return
        in_this_process(run.workers, both)
        if self._dual and not self._steps_left:
            self._conclude(self._dual)
            self._dual = None
        if self._sweeps == self._last_sweep and not (self._dual or self.converged):
            self._begin_stage()

    @property
    def _steps_left(self) -> int:
        return self._last_step - self._lanczos.steps if self._lanczos else 0

    def _multiply(self) -> Work:
        steps = min(self._steps_left, 1 + int(self._settings.advance_work / self._product_work))
        for _ in range(steps):
            assert self._lanczos
            self._lanczos.step()
        return steps * self._product_work

    def _ascend(self) -> Work:
        ascent, settings, work = self._ascent, self._settings, 0.0
        while work < settings.advance_work and self._sweeps < self._last_sweep:
            # A stage's `Dual` is taken just before a split, when the vectors have settled most.
            if ascent.splitting and self._sweeps and self._sweeps % settings.split_sweeps == 0:
                ascent.split()
                work += settings.split_sweeps / 2 * ascent.step_work
            ascent.step()
            self._sweeps += 1
            work += ascent.step_work
        return work

    def _begin_stage(self) -> None:
        settings, stage = self._settings, len(self._history) + 1
        self._dual = dual = self._ascent.dual()
        self.estimate = dual.value
        self._settled = self._ascent.undisturbed >= settings.settling_sweeps
        if self._size > settings.dense_size:
            # The chances that the stages' margins fail add up to less than FAILURE.
            start, failure = self._rng.standard_normal(self._size), FAILURE / (stage * (stage + 1))
            self._lanczos = Lanczos(dual.times, start, 1.0, failure)
            gap = max(min(self.bound, 1 + dual.value) - self._attained, _PRECISION)
            enough = self._lanczos.steps_for(settings.margin_share * gap / dual.slope)
            grown = max(int(self._last_step * settings.step_growth), settings.first_steps)
            wanted = min(enough, settings.most_steps)
            self._last_step, self._hurried = min(grown, wanted), grown < wanted
        filling = self._last_step * self._product_work / self._ascent.step_work
        sweeps = int(np.clip(filling, *settings.stage_sweeps))
        self._last_sweep += sweeps + -sweeps % settings.split_sweeps

    def _conclude(self, dual: Dual) -> None:
        """Take the stage's bound, and judge whether a higher rank or more work would pay."""
        settings = self._settings
        if self._lanczos:
            estimate, above = self._lanczos.bracket()
        else:
            estimate = np.linalg.eigvalsh([dual.times(each) for each in np.eye(self._size)])[-1]
            above = float(estimate) + 2 * ROUNDING
        self.bound = min(self.bound, dual.value + dual.slope * above)
        self._history.append((self.work, self.bound))
        gap = self.bound - self._attained
        if self._settled and dual.slope * estimate > settings.excess_share * gap:
            self._settled = not self._ascent.widen()
        earlier = min((each for work, each in self._history if work <= self.work / 2), default=inf)
        stalled = earlier - self.bound <= max(settings.gap_share * gap, _PRECISION)
        self.converged = gap <= _PRECISION or (stalled and self._settled and not self._hurried)
