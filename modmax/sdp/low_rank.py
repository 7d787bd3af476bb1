"""The vector program by coordinate ascent on vectors of low rank (Wang, Chang and Kolter)."""

import math

import numpy as np
from numpy.random import Generator

from ..model.arrays import Floats
from ..model.objective import Objective
from ..running.budget import Budget
from ._sphere import mix

_RANK = 24  # real networks' optima rarely need more, and the dual bound shows when they do
_OVERSHOOT = 0.8
_CALL_WORK = 2e5  # arcs for each kernel call, so that small networks are not slowed by Python
_MOST_CALL_SWEEPS = 10


def usual_rank(size: int) -> int:
    """A rank that is nearly always enough. One above √(2n) always is (Barvinok, Pataki)."""
    return min(_RANK, math.isqrt(2 * size) + 2)


def widened(vectors: Floats, rank: int, rng: Generator) -> Floats:
    """Unit vectors of a higher rank, near the given ones. From rank 0 they are random."""
    size, old = vectors.shape
    return unit(np.hstack([vectors, 0.01 * rng.standard_normal((size, rank - old))]))


def unit(vectors: Floats) -> Floats:
    """The vectors scaled to length 1."""
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))


def ascend(
    objective: Objective, vectors: Floats, budget: Budget, *, gain: float, sweeps: int
) -> Floats:
    """Sweep until one would gain less than `gain` times the total strength, or `sweeps` times."""
    moving = vectors.astype(np.float32)
    at_once = int(min(_CALL_WORK // (len(objective.neighbour) + objective.size) + 1, _MOST_CALL_SWEEPS))
    enough = gain * objective.scale.sum()
    for _ in range(0, sweeps, at_once):
        if mix(objective, moving, at_once, _OVERSHOOT) < enough or budget.spent():
            break
    return unit(moving.astype(np.float64))
