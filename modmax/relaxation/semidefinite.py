"""The constraint that Y be positive semidefinite, on a minor of strong nodes.

Its multiplier Z ⪰ 0 is added to the costs. A primal-dual step (Chambolle and Pock) alternates the
proximal step on y with a projection of Z, in a metric scaled by the strengths.
"""

import numpy as np

from ..base.arrays import Floats, Singles
from ..problem.instance import Instance
from ..running.budget import Budget
from ._eigen import positive_part
from .dual import Factor
from .pricing import even_share
from .proximal import Proximal
from .settings import RelaxationSettings
from .variables import Variables

_WHOLE = 1e-3  # the mean distance of y from 0 or 1, below which it counts as a partition
_NOISE = 3e-7  # taking more than this out of Z would disturb the cuts more than it gains
_GRID = 2.0**24  # whole numbers over this are exact in any certificate that has usual multipliers


class Semidefinite:
    """Z is held as W, where Z_uv = unit_u·W_uv·unit_v, by its diagonal and the rows below that."""

    def __init__(
        self, instance: Instance, scale: Floats, factor: Factor, settings: RelaxationSettings
    ) -> None:
        self.factor, self._settings, self._share = factor, settings, even_share(instance)
        strengths = scale[factor.nodes]
        even = strengths**settings.evenness
        self._unit = np.sqrt(even * (strengths.sum() / even.sum()) / settings.minor_step**0.5)
        below = np.tri(len(even), k=-1, dtype=bool)
        self._units = np.outer(self._unit, self._unit)[below].astype(np.float32)
        scaled = (factor.matrix / self._unit[:, None]).astype(np.float32)
        matrix = scaled @ scaled.T
        self._diagonal, self._below = matrix.diagonal().copy(), matrix[below]
        self._pending: tuple[Singles, float] | None = None  # y, extrapolated, and Z's step size
        self._held: Floats | None = None  # Z below its diagonal, while that is fixed

    def set_steps(self, variables: Variables) -> None:
        """Give the minor's pairs the steps that suit the metric of the projection."""
        slots = variables.index.slots_among(self.factor.nodes)
        variables.step[slots] = 1 / self._units.astype(float) ** 2

    def hold(self, proximal: Proximal) -> bool:
        """If y is a partition on the minor, fix Z for this round, and add it to the costs.

        Each projection leaves noise of about 1e-7 in the bound, for which cuts cannot make up
        while it changes. So Z is made to cost that partition nothing, and rounded as it is priced.
        """
        variables, nodes, matrix = proximal.variables, self.factor.nodes, self.factor.matrix
        slots = variables.index.slots_among(nodes)
        together = variables.together[slots]
        if np.minimum(together, 1 - together).mean() > _WHOLE:
            return False
        if self._held is None:
            joined, below = np.eye(len(nodes), dtype=bool), np.tri(len(nodes), k=-1, dtype=bool)
            joined[below] = together > 0.5
            group = joined.argmax(axis=1)
            sums = np.zeros_like(matrix)
            np.add.at(sums, group, matrix)
            if (sums**2).sum() / 2 > _NOISE:  # what Z costs that partition
                return False
            share = self._unit**2 / np.bincount(group, self._unit**2)[group]
            matrix = np.rint((matrix - sums[group] * share[:, None]) * _GRID) / _GRID
            self.factor, self._pending = Factor(nodes, matrix), None
            self._held = (matrix @ matrix.T)[below]
        proximal.point[slots] += variables.step[slots] * proximal.step_size * self._held
        return True

    def iterate(self, proximal: Proximal, projections: int, budget: Budget) -> None:
        """Take a round's steps. The projection that follows the last is left to `project`."""
        settings, variables, self._held = self._settings, proximal.variables, None
        slots = variables.index.slots_among(self.factor.nodes)
        pull = (variables.step[slots] * proximal.step_size).astype(np.float32) * self._units
        dual_step = settings.dual_step / (proximal.step_size * settings.minor_steps)
        applied, after = np.zeros_like(pull), proximal.centre[slots]
        for turn in range(projections):
            if turn and budget.spent():
                break
            self.project()
            proximal.point[slots] += pull * (self._below - applied)
            proximal.take(settings.minor_steps, budget)
            before, after, applied = after, proximal.centre[slots], self._below
            self._pending = (2 * after - before).astype(np.float32), dual_step

    def project(self) -> None:
        """Step Z against y, and take the nearest positive semidefinite matrix, if that is due."""
        if self._pending is None:
            return
        (ahead, step), self._pending = self._pending, None
        diagonal = self._diagonal - (step * (1 - self._share) * self._unit**2).astype(np.float32)
        below = self._below - step * self._units * (ahead - self._share)
        factor, self._diagonal, self._below = positive_part(diagonal, below)
        self.factor = Factor(self.factor.nodes, factor.T * self._unit[:, None])
