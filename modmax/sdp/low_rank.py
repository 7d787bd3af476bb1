"""The vector program by coordinate ascent on vectors of low rank (Wang, Chang and Kolter)."""

import math

import numpy as np
from numpy.random import Generator

from ..model.arrays import Floats
from ..model.objective import Objective
from ..running.budget import Budget
from ._sphere import mix
from .dual import TwoWay, two_way_bound

CONVERGED = 1e-5  # a shortfall that does not show in a report

_RANK = 24  # real networks' optima rarely need more, and the dual bound shows when they do
_OVERSHOOT = 0.8  # over-relaxation: it needs about a third of the sweeps, and must stay below 1
_NUDGE = 0.01  # new coordinates leave a saddle point without undoing the work so far
_CALL_WORK = 200_000  # arcs for each kernel call, so that small networks are not slowed by Python
_MOST_CALL_SWEEPS = 10  # the smallest networks settle in a few tens
_SETTLED = 1e-9  # a sweep that gains less than this is near the limit of single precision
_SWEEP_WORK = 500_000_000  # sweeps × arcs at one rank: about ten seconds
_FEWEST_SWEEPS, _MOST_SWEEPS = 100, 2000  # enough to round well, and to converge
_SMALL = 30_000  # arcs up to which it is cheap to try again at a higher rank


def usual_rank(size: int) -> int:
    """A rank that is nearly always enough. One above √(2n) always is (Barvinok, Pataki)."""
    return min(_RANK, math.isqrt(2 * size) + 2)


def ranks_to_try(objective: Objective) -> list[int]:
    """The usual rank and, on a small network, higher ones in case that falls short."""
    rank = usual_rank(objective.size)
    return [rank, rank * 3 // 2, rank * 2] if _arcs(objective) <= _SMALL else [rank]


def embed(
    objective: Objective, ranks: list[int], rng: Generator, budget: Budget
) -> tuple[Floats, TwoWay]:
    """Unit vectors of the first rank that converges, and the tightest bound that any rank gave."""
    sweeps = min(max(_SWEEP_WORK // _arcs(objective), _FEWEST_SWEEPS), _MOST_SWEEPS)
    vectors, bound = np.empty((objective.size, 0)), math.inf
    for rank in ranks:
        vectors = ascend(objective, widened(vectors, rank, rng), _SETTLED, sweeps, budget)
        found = two_way_bound(objective, vectors, rng, budget)
        bound = min(bound, found.bound)
        if found.shortfall < CONVERGED or rank == ranks[-1] or budget.spent():
            break
    return vectors, TwoWay(bound, found.shortfall)


def ascend(
    objective: Objective, vectors: Floats, settled: float, sweeps: int, budget: Budget
) -> Floats:
    """Sweep until one gains less than `settled` times the total strength, or `sweeps` times."""
    moving = vectors.astype(np.float32)
    at_once = min(_CALL_WORK // _arcs(objective) + 1, _MOST_CALL_SWEEPS)
    enough = settled * objective.scale.sum()
    for _ in range(0, sweeps, at_once):
        if mix(objective, moving, at_once, _OVERSHOOT) < enough or budget.spent():
            break
    return unit(moving.astype(np.float64))


def widened(vectors: Floats, rank: int, rng: Generator) -> Floats:
    """Unit vectors of a higher rank, near the given ones. From rank 0 they are random."""
    size, old = vectors.shape
    return unit(np.hstack([vectors, _NUDGE * rng.standard_normal((size, rank - old))]))


def unit(vectors: Floats) -> Floats:
    """The vectors scaled to length 1."""
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))


def _arcs(objective: Objective) -> int:
    """The work of one sweep, counting a node as one more arc."""
    return len(objective.neighbour) + objective.size
