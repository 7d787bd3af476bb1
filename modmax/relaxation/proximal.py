"""One round's proximal steps on all idle threads, and their size. `_ascent.pyx` has the method."""

from dataclasses import dataclass

import numpy as np

from ..problem.instance import Instance
from ..running.budget import Budget
from ..running.work import sweep_work
from ..running.workers import on_idle_threads
from ._ascent import Ascent, Phase
from .cut_set import CutSet
from .pricing import Priced
from .settings import RelaxationSettings
from .variables import Variables

_LAG = 30  # the ratio of the residuals, which is never seen at a step size that suits them
_AIM_FACTORS, _LEAST_AIM = (1.1, 0.7), 0.1  # the aim falls quickly and recovers slowly


@dataclass(frozen=True)
class Balance:
    """A factor on the step size, adapted so that neither y nor the multipliers lag behind.

    Long steps move y quickly but leave it infeasible, and short ones leave it far from what the
    reduced costs favour. Running means of the two residuals measure that.
    """

    factor: float = 1.0
    primal: float = 0.0
    dual: float = 0.0
    aim: float = 1.0  # a factor on the ratio of the residuals that is aimed at

    def lagging(self, settings: RelaxationSettings) -> bool:
        """Whether y is held back by steps that are far too short, as where some costs are tiny."""
        return self.dual > _LAG * self.primal and self.factor < settings.balance_range[1]

    def after(self, priced: Priced, settings: RelaxationSettings, *, longer: bool) -> "Balance":
        """The balance after a round with this pricing, shifted if steps are to be `longer`."""
        aim = min(max(self.aim * _AIM_FACTORS[longer], _LEAST_AIM), 1)
        primal = (self.primal + abs(priced.primal_residual)) / 2
        dual = (self.dual + abs(priced.dual_residual)) / 2
        if dual <= priced.margin:
            return Balance(self.factor, primal, 0.0, aim)
        ratio = dual / (aim * settings.residual_ratio * max(primal, priced.margin))
        ratio = min(max(ratio, 1 / 4), 4)
        least, most = settings.balance_range
        factor = self.factor * ratio**settings.balance_rate
        return Balance(float(min(max(factor, least), most)), primal, dual, aim)


class Proximal:
    """Steps from the variables' y and the cuts' multipliers, which `finish` brings up to date."""

    def __init__(
        self,
        instance: Instance,
        variables: Variables,
        cut_set: CutSet,
        settings: RelaxationSettings,
        step_size: float,
        single: bool,
    ) -> None:
        self.variables, self.cut_set, self.work = variables, cut_set, 0.0
        self.step_size = step_size * settings.step_size
        self._call_entries = settings.call_entries
        self._ascent = Ascent(
            cut_set.lanes,
            variables,
            precision=np.float32 if single else np.float64,
            step_size=self.step_size,
            memory=settings.mean_memory,
            pinned=instance.objective.magnitude,
        )
        self.point, self.centre = self._ascent.point, self._ascent.centre
        self._run([Phase.BEGIN, Phase.PREPARE])

    def take(self, steps: int, budget: Budget) -> None:
        """Take so many steps, unless the budget ends."""
        entries, pairs = self.cut_set.entries, self.variables.index.count
        at_once = max(self._call_entries // (entries + pairs + 1), 1)
        for taken in range(0, steps, at_once):
            if taken and budget.spent():
                break
            self._run([Phase.SWEEP, Phase.MERGE] * min(at_once, steps - taken))
        self.work += steps * sweep_work(entries, pairs)

    def finish(self) -> None:
        """Hand the multipliers back to the cut set, and y to the variables."""
        self._run([Phase.READ_MULTIPLIERS, Phase.READ_SOLUTION])

    def _run(self, phases: list[Phase]) -> None:
        self._ascent.plan(phases)
        on_idle_threads(self._ascent.work, len(self.cut_set.lanes))
