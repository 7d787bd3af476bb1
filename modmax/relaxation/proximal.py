"""One round's proximal steps, taken on all idle threads. `_ascent.pyx` has the method."""

import numpy as np

from ..model.instance import Instance
from ..running.budget import Budget
from ..running.work import sweep_work
from ..running.workers import on_idle_threads
from ._ascent import Ascent, Phase
from .cut_pool import CutPool
from .settings import RelaxationSettings
from .variables import Variables


class Proximal:
    """Steps from the variables' y and the pool's multipliers, which `finish` brings up to date."""

    def __init__(
        self,
        instance: Instance,
        variables: Variables,
        pool: CutPool,
        settings: RelaxationSettings,
        step_size: float,
        single: bool,
    ) -> None:
        self.variables, self.pool, self.work = variables, pool, 0.0
        self.step_size = step_size * settings.step_size
        self._size = pool.entries + variables.index.count
        self._call_entries = settings.call_entries
        self._ascent = Ascent(
            pool.lanes,
            variables,
            precision=np.float32 if single else np.float64,
            primal=self.step_size,
            dual=settings.over_relaxation,
            memory=settings.mean_memory,
            pinned=instance.objective.magnitude,
        )
        self.point, self.centre = self._ascent.point, self._ascent.centre
        self._run([Phase.BEGIN, Phase.PREPARE])

    def take(self, steps: int, sweeps: int, overshoot: float, budget: Budget) -> None:
        """Take so many steps of so many sweeps each, and lengthen each step by `overshoot`."""
        at_once = max(self._call_entries // (self._size * sweeps + 1), 1)
        for taken in range(0, steps, at_once):
            if taken and budget.spent():
                break
            self._run([Phase.SWEEP, Phase.MERGE] * min(at_once, steps - taken), sweeps, overshoot)
        self.work += steps * sweeps * sweep_work(self.pool.entries, self.variables.index.count)

    def finish(self) -> None:
        """Hand the multipliers back to the pool, and y to the variables."""
        self._run([Phase.READ_MULTIPLIERS, Phase.READ_SOLUTION])

    def _run(self, phases: list[Phase], sweeps: int = 1, overshoot: float = 1.0) -> None:
        self._ascent.plan(phases, sweeps, overshoot)
        on_idle_threads(self._ascent.work, len(self.pool.lanes))
