"""The vector program by coordinate ascent on vectors of low rank (Wang, Chang and Kolter)."""

import math

import numpy as np
from numpy.random import Generator

from ..base.arrays import Floats
from ..problem.objective import Objective
from ..running.budget import Budget
from ..running.work import vector_sweep_work
from ._sphere import mix
from .dual import TwoWay, two_way_bound
from .settings import LowRankSettings


def usual_rank(size: int, settings: LowRankSettings) -> int:
    """A rank that is nearly always enough. One above √(2n) always is (Barvinok, Pataki)."""
    return min(settings.rank, math.isqrt(2 * size) + 2)


def ranks_to_try(objective: Objective, settings: LowRankSettings) -> list[int]:
    """The usual rank and, on a small network, higher ones in case that falls short."""
    rank = usual_rank(objective.size, settings)
    small = objective.size + len(objective.neighbour) <= settings.retry_arcs
    return [rank, rank * 3 // 2, rank * 2] if small else [rank]


def embed(
    objective: Objective,
    ranks: list[int],
    rng: Generator,
    budget: Budget,
    settings: LowRankSettings,
) -> tuple[Floats, TwoWay]:
    """Unit vectors of the first rank that converges, and the tightest bound that any rank gave."""
    vectors, bound = np.empty((objective.size, 0)), math.inf
    for rank in ranks:
        vectors = ascend(objective, widened(vectors, rank, rng, settings), budget, settings)
        found = two_way_bound(objective, vectors, rng, budget, settings.eigenvalue)
        bound = min(bound, found.bound)
        if found.duality_gap < settings.converged or rank == ranks[-1] or budget.spent():
            break
    return vectors, TwoWay(bound, found.duality_gap)


def ascend(
    objective: Objective, vectors: Floats, budget: Budget, settings: LowRankSettings
) -> Floats:
    """Sweep over the vectors until a sweep gains too little, or the work for one rank is done."""
    work = vector_sweep_work(objective.size, len(objective.neighbour))
    sweeps = min(max(int(settings.rank_work / work), settings.fewest_sweeps), settings.most_sweeps)
    at_once = min(int(settings.call_work / work) + 1, settings.most_call_sweeps)
    moving, enough = vectors.astype(np.float32), settings.least_gain * objective.scale.sum()
    for _ in range(0, sweeps, at_once):
        if mix(objective, moving, at_once, settings.over_relaxation) < enough or budget.spent():
            break
    return normalised(moving.astype(np.float64))


def widened(vectors: Floats, rank: int, rng: Generator, settings: LowRankSettings) -> Floats:
    """Unit vectors of a higher rank, near the given ones. From rank 0 they are random."""
    size, old = vectors.shape
    added = settings.perturbation * rng.standard_normal((size, rank - old))
    return normalised(np.hstack([vectors, added]))


def normalised(vectors: Floats) -> Floats:
    """The vectors scaled to length 1."""
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
