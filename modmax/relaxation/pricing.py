"""The bound that multipliers prove. Nothing else in this folder can make a bound wrong but the
costs of the variables and the inequalities of the cuts.

With cuts Ry ≤ b, any λ ≥ 0 bounds the pairs' total by λ·b + Σ max(0, c − Rᵀλ). The multipliers are
first rounded to the whole numbers of a certificate, on a scale at which all their sums are exact.
"""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.instance import Instance
from ..model.steps import ROUNDING
from ..running.workers import side_by_side
from ._cut_pool import Lane
from ._pricing import lane_charges, reduce_costs
from .cut_pool import CutPool
from .dual import Dual, Factor, root_for
from .variables import Variables


class Priced(NamedTuple):
    """A dual, and the bound that it proves, which includes a margin for rounding."""

    dual: Dual
    bound: float
    margin: float


def price(
    instance: Instance, variables: Variables, pool: CutPool, fixed: Ints, factor: Factor | None
) -> Priced:
    """Round the pool's multipliers, set the reduced costs by them, and bound the pairs' total.

    `fixed` has a row (u, v, y) for each pair that is not free.
    """
    largest = sum(float(lane.multipliers.sum()) for lane in pool.lanes)
    if factor:
        largest = max(largest, np.einsum("ij,ij->i", factor.matrix, factor.matrix).max())
    root = root_for(largest)
    charged = side_by_side([partial(_charge, lane, root**2) for lane in pool.lanes])
    charges, limits, magnitudes = zip(*charged, strict=True)
    bounds = [variables.index.count * k // len(charges) for k in range(len(charges) + 1)]
    gains = [partial(_gains, variables, pool, charges, *slots) for slots in pairwise(bounds)]
    total, magnitude = sum(limits) + sum(side_by_side(gains)), sum(magnitudes)

    reduced = variables.reduced
    if factor:
        factor = Factor(factor.core, np.rint(factor.matrix * root) / root)
        gram = factor.matrix @ factor.matrix.T  # exact, in whole numbers of fewer than 53 bits
        below = np.tri(len(gram), k=-1, dtype=bool)
        slots, reduced = variables.index.slots_among(factor.core), reduced.copy()
        before = reduced[slots]
        reduced[slots] = after = before + gram[below]
        total += (np.maximum(after, 0) - np.maximum(before, 0)).sum()
        total += (gram.trace() - even_share(instance) * gram.sum()) / 2
        magnitude += np.abs(gram).sum()
    if len(fixed):
        held = reduced[variables.index.slots(fixed[:, 0], fixed[:, 1])]
        total += (held * fixed[:, 2] - np.maximum(held, 0)).sum()
    objective = instance.objective
    margin = float(ROUNDING * (magnitude + objective.magnitude + objective.strength.sum()))
    return Priced(Dual(pool.cuts(), factor, root), float(total + margin), margin)


def even_share(instance: Instance) -> float:
    """With at most k communities, Y − 11ᵀ/k is positive semidefinite too."""
    return 1 / instance.most if instance.counted else 0.0


def _charge(lane: Lane, denominator: float) -> tuple[Floats, float, float]:
    lane.multipliers = np.rint(lane.multipliers * denominator) / denominator
    return lane_charges(lane, lane.multipliers)


def _gains(
    variables: Variables, pool: CutPool, charges: tuple[Floats, ...], first: int, last: int
) -> float:
    reduce_costs(pool.lanes, charges, variables.cost, variables.reduced, first, last)
    return float(np.maximum(variables.reduced[first:last], 0).sum())
