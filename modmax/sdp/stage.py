"""The stage behind `modmax-sdp`."""

from typing import Annotated, Literal

import numpy as np
from msgspec.structs import replace
from numpy.random import default_rng

from ..base.arrays import Floats
from ..base.errors import InputError
from ..base.options import Option
from ..document.document import Bound, Document, Embedding, OptionValue
from ..presolve.reduction import Reduction
from ..problem.objective import Objective
from ..record.results import with_bounds
from ..running import memory
from ..running.blas import one_blas_thread
from ..running.run import Progress, Run
from ..running.stage import finished
from . import low_rank, scs
from .dual import TwoWay, two_way_bound
from .settings import LowRankSettings

Solver = Literal["auto", "scs", "low-rank"]

_DIGITS = 6  # of a coordinate in the document
_BYTES_PER_COORDINATE = 80  # as arrays, as Python floats, and as JSON


@one_blas_thread()
def solve_sdp(
    document: Document,
    run: Run,
    *,
    solver: Annotated[
        Solver, Option(help="scs is the reference for small networks; low-rank is far faster.")
    ] = "auto",
    rank: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            help="The dimension of the low-rank solver's vectors. By default it suits the network.",
        ),
    ] = None,
    settings: LowRankSettings = LowRankSettings(),  # noqa: B008 (frozen)
) -> Document:
    """Add a unit vector for each node, and a bound on every split in two."""
    if solver == "scs" and rank is not None:
        raise InputError("--rank belongs to the low-rank solver, not to --solver scs")
    reduction = Reduction.of(document, dominance=False)
    run.report(Progress("solving the vector program"))
    used, vectors, found = _embed(reduction.instance.objective, solver, rank, run, settings)
    embedding = Embedding(np.round(vectors[reduction.group], _DIGITS).tolist())
    bound = Bound(found.bound * reduction.instance.objective.unit, "two-way", used)
    document = with_bounds(replace(document, embedding=embedding), [bound])
    options: dict[str, OptionValue] = {"solver": solver, "rank": rank}
    return finished(document, run, "sdp", options, used, found.duality_gap < settings.converged)


def _embed(
    objective: Objective, solver: Solver, rank: int | None, run: Run, settings: LowRankSettings
) -> tuple[Solver, Floats, TwoWay]:
    """SCS leaves nothing when it is stopped, so the low-rank solver then stands in for it."""
    rng = default_rng(run.seed)
    if solver == "scs" and (vectors := scs.embed(objective, run.budget)) is not None:
        return (
            "scs",
            vectors,
            two_way_bound(objective, vectors, rng, run.budget, settings.eigenvalue),
        )
    ranks = [min(rank, objective.size)] if rank else low_rank.ranks_to_try(objective, settings)
    needed = _BYTES_PER_COORDINATE * objective.size * ranks[-1]
    memory.require(needed, f"rank {ranks[-1]}", "a lower --rank")
    return "low-rank", *low_rank.embed(objective, ranks, rng, run.budget, settings)
