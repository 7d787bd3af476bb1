"""The bound that multipliers prove.

With cuts Ry ≤ b, any λ ≥ 0 bounds the pairs' total by λ·b + Σ max(0, c − Rᵀλ). The multipliers are
first rounded to the whole numbers of a certificate, on a scale at which all their sums are exact.

The bound is right if each cut is valid and turned into the right pairs, and if every pair that can
gain has a variable with its true cost. How the multipliers were found has no bearing on it.
"""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..problem.instance import Instance
from ..problem.steps import ROUNDING
from ..running.workers import side_by_side
from ._cut_set import Lane, lane_charges, reduce_costs
from .cut_set import CutSet
from .dual import Dual, Factor, root_for
from .variables import Variables


class Priced(NamedTuple):
    """A dual, and the bound that it proves, which includes a margin for rounding.

    The bound exceeds the value of y by two residuals, which say which side lags.
    """

    dual: Dual
    bound: float
    margin: float
    dual_residual: float  # what y would gain by the reduced costs
    primal_residual: float  # the slack of y in the constraints, weighted by their multipliers


def price(
    instance: Instance, variables: Variables, cut_set: CutSet, fixed: Ints, factor: Factor | None
) -> Priced:
    """Round the cuts' multipliers, set the reduced costs by them, and bound the pairs' total.

    `fixed` has a row (u, v, y) for each pair that is not free.
    """
    largest = sum(float(lane.multipliers.sum()) for lane in cut_set.lanes)
    if factor:
        largest = max(largest, np.einsum("ij,ij->i", factor.matrix, factor.matrix).max())
    root = root_for(largest)
    charged = side_by_side([partial(_charge, lane, root**2) for lane in cut_set.lanes])
    charges, limits, magnitudes = zip(*charged, strict=True)
    bounds = [variables.index.count * k // len(charges) for k in range(len(charges) + 1)]
    gains = [partial(_gains, variables, cut_set, charges, *slots) for slots in pairwise(bounds)]
    gained, reduced_value, value = map(sum, zip(*side_by_side(gains), strict=True))
    total, magnitude = sum(limits) + gained, sum(magnitudes)

    reduced = variables.reduced
    if factor:
        factor = Factor(factor.nodes, np.rint(factor.matrix * root) / root)
        gram = factor.matrix @ factor.matrix.T  # exact, in whole numbers of fewer than 53 bits
        below = np.tri(len(gram), k=-1, dtype=bool)
        slots, reduced = variables.index.slots_among(factor.nodes), reduced.copy()
        before = reduced[slots]
        reduced[slots] = after = before + gram[below]
        added = (np.maximum(after, 0) - np.maximum(before, 0)).sum()
        total += added + (gram.trace() - even_share(instance) * gram.sum()) / 2
        gained += added
        reduced_value += (after - before) @ variables.together[slots]
        magnitude += np.abs(gram).sum()
    if len(fixed):
        held = reduced[variables.index.slots(fixed[:, 0], fixed[:, 1])]
        added = (held * fixed[:, 2] - np.maximum(held, 0)).sum()
        total, gained = total + added, gained + added
    objective = instance.objective
    margin = float(ROUNDING * (magnitude + objective.magnitude + objective.strength.sum()))
    dual, residual = Dual(cut_set.cuts(), factor, root), gained - reduced_value
    return Priced(dual, float(total + margin), margin, residual, total - value - residual)


def even_share(instance: Instance) -> float:
    """With at most k communities, Y − 11ᵀ/k is positive semidefinite too."""
    return 1 / instance.most if instance.counted else 0.0


def _charge(lane: Lane, denominator: float) -> tuple[Floats, float, float]:
    lane.multipliers = np.rint(lane.multipliers * denominator) / denominator
    return lane_charges(lane, lane.multipliers)


def _gains(
    variables: Variables, cut_set: CutSet, charges: tuple[Floats, ...], first: int, last: int
) -> tuple[float, float, float]:
    """For some slots, Σ max(0, reduced cost), and the value of y by the reduced and plain costs."""
    reduce_costs(cut_set.lanes, charges, variables.cost, variables.reduced, first, last)
    reduced, together = variables.reduced[first:last], variables.together[first:last]
    value = variables.cost[first:last] @ together
    return float(np.maximum(reduced, 0).sum()), float(reduced @ together), float(value)
