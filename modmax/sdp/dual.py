"""Bounds from the top eigenvalue of the cost matrix C less a diagonal.

With S the diagonal of scales, C − diag(z) ⪯ μS gives xᵀCx ≤ Σ x_u²·(z_u + μS_u) for every x. That
holds for any z, so how z was found has no bearing on whether a bound is right.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..base.arrays import Floats, Ints, totals
from ..problem.objective import Objective
from ..running.budget import Budget
from ..running.work import lanczos_step_work
from ._sphere import weights_times
from .lanczos import ROUNDING, Lanczos
from .settings import EigenvalueSettings


class Dual:
    """A bound on all partitions, from costs that are raised: no y is negative, so no score falls.

    Nodes u and v in blocks S and T gain mass[u]·mass[v]·multiplier[S, T]. All three must be
    non-negative, and the multipliers symmetric. The pairs of a community with indicator x cost at
    most xᵀCx/2, where C has those gains, and each node is in one community.
    """

    def __init__(
        self, objective: Objective, block: Ints, mass: Floats, multiplier: Floats, diagonal: Floats
    ) -> None:
        self._objective, self._diagonal = objective, diagonal
        self._block, self._mass, self._multiplier = block, mass, multiplier
        # With these scales, Gershgorin's theorem puts every eigenvalue between −1 and 1.
        scale = _row_sums(objective, diagonal) + self._gains_times(np.ones(objective.size))
        scale += 1e-9 * scale.mean() + 1e-100
        self._root = np.sqrt(scale)
        self.value = objective.constant + (objective.null.trace + float(diagonal.sum())) / 2
        self.slope = float(scale.sum()) / 2  # the bound is value + slope·μ

    def times(self, vector: Floats) -> Floats:
        """The product with the matrix whose top eigenvalue is μ."""
        scaled = vector / self._root
        product = _costs_times(self._objective, scaled[:, None])[:, 0]
        return (product + self._gains_times(scaled) - self._diagonal * scaled) / self._root

    def _gains_times(self, vector: Floats) -> Floats:
        sums = totals(self._block, self._mass * vector, len(self._multiplier))
        return self._mass * (self._multiplier @ sums).take(self._block)


class TwoWay(NamedTuple):
    """What some unit vectors show about the vector program."""

    bound: float  # on its optimum, and so on every split in two
    duality_gap: float  # how far from that optimum the vectors may be, without the safety margins


def two_way_bound(
    objective: Objective,
    vectors: Floats,
    rng: Generator,
    budget: Budget,
    settings: EigenvalueSettings = EigenvalueSettings(),  # noqa: B008 (frozen)
) -> TwoWay:
    """Bound constant + Σ cost(u, w)·(1 + v_u·v_w)/2, by the z that is exact at optimal vectors."""
    one_community = objective.score(np.zeros(objective.size, np.int32))
    diagonal = (_costs_times(objective, vectors) * vectors).sum(axis=1) + objective.null.own()
    value = (objective.constant + one_community) / 2 + float(diagonal.sum()) / 4
    estimate, upper = top_eigenvalue(objective, diagonal, rng, budget, settings)
    share = float(objective.scale.sum()) / 4
    return TwoWay(value + upper * share, estimate * share)


def top_eigenvalue(
    objective: Objective,
    diagonal: Floats,
    rng: Generator,
    budget: Budget,
    settings: EigenvalueSettings,
) -> tuple[float, float]:
    """An estimate of the top eigenvalue of S^-½ (C − diag) S^-½, and a number that is above it."""
    size, root, norm = objective.size, np.sqrt(objective.scale), _norm(objective, diagonal)
    if size <= settings.dense_size:
        matrix = (objective.dense() - np.diag(diagonal)) / np.outer(root, root)
        top = float(np.linalg.eigvalsh(matrix)[-1])
        return top, top + ROUNDING * (1 + norm)

    shift = objective.null.own() - diagonal

    def times(vector: Floats) -> Floats:
        scaled = vector / root
        return (_costs_times(objective, scaled[:, None])[:, 0] + shift * scaled) / root

    affordable = int(settings.lanczos_work / lanczos_step_work(size, len(objective.neighbour)))
    most = min(max(affordable, settings.fewest_steps), settings.most_steps)
    lanczos = Lanczos(times, rng.standard_normal(size), norm)
    while lanczos.steps < most and (lanczos.steps < settings.fewest_steps or not budget.spent()):
        lanczos.step()
    return lanczos.bracket()


def _costs_times(objective: Objective, vectors: Floats) -> Floats:
    """The product of the vectors and C, less each node's null term with itself on the diagonal."""
    return weights_times(objective, vectors) - objective.null.times(vectors)


def _norm(objective: Objective, diagonal: Floats) -> float:
    """Gershgorin's bound on every eigenvalue's size, from the similar matrix S⁻¹(C − diag)."""
    return float((_row_sums(objective, diagonal) / objective.scale).max())


def _row_sums(objective: Objective, diagonal: Floats) -> Floats:
    """At least the sum of the magnitudes in each row of the costs and the diagonal."""
    weight = totals(objective.tail, np.abs(objective.weight), objective.size)
    return weight + objective.null.magnitudes() + np.abs(diagonal)
