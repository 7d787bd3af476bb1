"""The relaxation in which Y must also be positive semidefinite.

Its multiplier Z ⪰ 0 is added to the costs. A primal-dual step (Chambolle and Pock) alternates the
linear relaxation's proximal step with a projection of Z, in a metric scaled by the strengths.
"""

from functools import cached_property

import numpy as np

from ..model.arrays import Floats, Ints
from ..running.budget import Budget
from ._ascent import ascend, charge, set_strides
from ._eigen import positive_factor
from .dual import Dual
from .relaxation import Relaxation

_PACE = 0.3
_DUAL_PACE = 0.9  # times the inverse of the primal one; the method converges below 1
_OVERSHOOT = 1.5  # both steps are stretched by this; it converges below 2
_EVENNESS = 0.7  # a power of the strengths, which suits both the rows and the eigenvalues
_PROJECTIONS = 4  # in a round
_SWEEPS = 2
_POLISH = 3  # steps with Z held still, which let the rows catch up before they are priced


class Semidefinite(Relaxation):
    """Every pair has a variable, and a step costs the cube of the number of nodes."""

    def _first_pairs(self) -> tuple[Ints, Ints]:
        one, other = np.triu_indices(self.instance.size, 1)
        return one.astype(np.int32), other.astype(np.int32)

    @cached_property
    def _unit(self) -> Floats:
        """Z is held as W, where Z_uv = unit_u·W_uv·unit_v."""
        scale, stiffness = self.instance.objective.scale, self.instance.objective.stiffness
        even = scale**_EVENNESS
        return np.asarray(np.sqrt(np.sqrt(2 * stiffness) * even * (scale.sum() / even.sum())))

    def _steps(self, one: Ints, other: Ints, weight: Floats) -> Floats:
        return (self._unit[one] * self._unit[other]) ** -2

    def _begin(self, dual: Dual) -> None:
        size = self.instance.size
        self._factor = np.zeros((size, 0)) if dual.factor is None else dual.factor
        scaled = (self._factor / self._unit[:, None]).astype(np.float32)
        self._matrix = scaled @ scaled.T
        self._cells = self.pairs[0].astype(np.intp) * size + self.pairs[1]
        self._units = self._unit[self.pairs[0]] * self._unit[self.pairs[1]]
        self._reduced = self._price(self.cut_pool.multipliers(), self._factor)

    def _iterate(self, pace: float, budget: Budget) -> None:
        cut_pool, size, share = self.cut_pool, self.instance.size, self._even_share()
        step, dual_step = self._step * (_PACE * pace), _DUAL_PACE / (_PACE * pace)
        moving = np.column_stack([step, step])
        set_strides(cut_pool, moving, self.instance.objective.magnitude)
        before, added = self.together, self._matrix.take(self._cells) * self._units
        reduced = self._reduced + added
        for _ in range(_PROJECTIONS):
            moving[:, 0], after = before + step * reduced, before.copy()
            ascend(cut_pool, moving, after, 1, _SWEEPS)
            np.divide(moving[:, 0] - after, step, out=reduced, where=step > 0)
            moved = self._matrix.copy()
            moved.ravel()[self._cells] -= dual_step * self._units * (2 * after - before - share)
            moved.ravel()[:: size + 1] -= dual_step * self._unit**2 * (1 - share)
            factor = positive_factor(moved)
            projected = factor.T @ factor
            self._matrix += np.float32(_OVERSHOOT) * (projected - self._matrix)
            before = before + _OVERSHOOT * (after - before)
            earlier, added = added, self._matrix.take(self._cells) * self._units
            reduced += added - earlier
            if budget.spent():
                return
        self.together, self._factor = before, factor.T * self._unit[:, None]
        sweeps = _PROJECTIONS * _SWEEPS + 2 * _POLISH + 4
        self.work += sweeps * cut_pool.entries * 2e-9
        self.work += _PROJECTIONS * (2e-4 + size**2 * 5e-8 + size**3 * 6e-11)
        self._drop_idle()

        multipliers = cut_pool.multipliers()
        self._reduced = self.cost.copy()
        charge(cut_pool, multipliers, self._reduced)
        moving[:, 0] = after + step * (self._reduced + projected.take(self._cells) * self._units)
        ascend(cut_pool, moving, after, _POLISH, 2)
        self._price(cut_pool.multipliers(), self._factor)
        cut_pool.assign(multipliers)
