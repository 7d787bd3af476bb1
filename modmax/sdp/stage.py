"""The stage behind `modmax-sdp`."""

from typing import Literal

import numpy as np
from msgspec.structs import replace
from numpy.random import Generator, default_rng

from ..model.arrays import Floats
from ..model.document import Bound, Document, Embedding
from ..model.errors import InputError
from ..model.objective import Objective
from ..model.record import with_bounds
from ..model.reduction import Reduction
from ..running import memory
from ..running.budget import Budget
from ..running.run import Progress, Run
from ..running.stage import finished, one_blas_thread
from . import low_rank, scs
from .dual import two_way_bound

Solver = Literal["auto", "scs", "low-rank"]

_CONVERGED = 1e-5  # between the vectors' value and the bound
_SETTLED = 1e-9  # a sweep that gains less than this is near the limit of single precision
_SWEEP_WORK = 2e9  # sweeps × arcs for one attempt: about half a minute
_FEWEST_SWEEPS, _MOST_SWEEPS = 100, 2000
_SMALL = 30_000  # arcs up to which it is cheap to try again at a higher rank
_ATTEMPTS = 3
_DIGITS = 6  # of a coordinate in the document
_BYTES_PER_COORDINATE = 80  # as arrays, as Python floats, and as JSON


@one_blas_thread()
def solve_sdp(
    document: Document, run: Run, *, solver: Solver = "auto", rank: int | None = None
) -> Document:
    """Add a unit vector for each node, and a bound on every split in two."""
    reduction = Reduction.of(document, join_leaves=False)
    objective, rng = reduction.instance.objective, default_rng(run.seed)
    run.report(Progress("solving the vector program"))
    vectors = None
    if solver == "scs":
        if rank is not None:
            raise InputError("--rank belongs to the low-rank solver, not to --solver scs")
        memory.require(scs.BYTES_PER_PAIR * objective.size**2, "SCS", "--solver low-rank")
        vectors = scs.embed(objective, run.budget)
    if vectors is None:
        used = "low-rank"
        vectors, value, bound = embed(objective, rank, rng, run.budget)
    else:
        used = "scs"
        value, bound = two_way_bound(objective, vectors, rng, run.budget)
    embedding = Embedding(np.round(vectors[reduction.group], _DIGITS).tolist())
    document = with_bounds(replace(document, embedding=embedding), [Bound(bound, "two-way", used)])
    options = {"solver": solver, "rank": rank}
    return finished(document, run, "sdp", options, used, bound - value < _CONVERGED)


def embed(
    objective: Objective, rank: int | None, rng: Generator, budget: Budget
) -> tuple[Floats, float, float]:
    """Low-rank vectors, their value, and a bound. With no rank given, it grows while they differ."""
    arcs = len(objective.neighbour) + objective.size
    sweeps = int(min(max(_SWEEP_WORK / arcs / 4, _FEWEST_SWEEPS), _MOST_SWEEPS))
    attempts = _ATTEMPTS if rank is None and arcs <= _SMALL else 1
    rank = min(rank, objective.size) if rank else low_rank.usual_rank(objective.size)
    memory.require(_BYTES_PER_COORDINATE * objective.size * rank, f"rank {rank}", "a lower --rank")
    vectors = np.empty((objective.size, 0))
    for attempt in range(attempts):
        vectors = low_rank.widened(vectors, rank + attempt * (rank // 2), rng)
        vectors = low_rank.ascend(objective, vectors, budget, gain=_SETTLED, sweeps=sweeps)
        value, bound = two_way_bound(objective, vectors, rng, budget)
        if bound - value < _CONVERGED or budget.spent():
            break
    return vectors, value, bound
