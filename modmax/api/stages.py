"""One function for each command that adds to a document or checks it.

`graph` is an igraph or networkx graph, a scipy sparse matrix, a path, or an earlier Result. Each
function imports its own stage, so that a caller pays only for the solvers that run.
"""

from collections.abc import Callable
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Literal, Unpack, cast

from ..formats.options import Reading
from ..model.document import Document
from ..model.record import with_given
from ..running.budget import TIME_LIMIT, Budget
from ..running.files import require_writable
from ..running.run import Run
from ..running.workers import Threads
from .inputs import read, read_groups
from .options import Amount, FilePath, InputOptions, Options, Positive, checked
from .result import Result

_READING = {each.name for each in fields(Reading)}


@checked
def solve(
    graph: object,
    *,
    gap: Amount = 0.0,
    keep: Positive | None = None,
    certificate: FilePath | None = None,
    checkpoint: FilePath | None = None,
    **options: Unpack[Options],
) -> Result:
    """Find the best partition and the tightest bound that time allows, as `modmax-solve` does."""
    from ..search import stage

    proof, saved = _writable(certificate), _writable(checkpoint)
    search = partial(stage.solve, gap=gap, keep=keep, certificate=proof, checkpoint=saved)
    return _run(search, graph, options, 0 if checkpoint else TIME_LIMIT)


@checked
def solve_lp(
    graph: object,
    *,
    solver: Literal["auto", "cbc", "first-order", "flow"] = "auto",
    **options: Unpack[Options],
) -> Result:
    """Bound every partition by the triangle LP, and keep its distances, as `modmax-lp` does."""
    from ..lp import stage

    return _run(partial(stage.solve_lp, solver=solver), graph, options, TIME_LIMIT)


@checked
def round_metric(
    graph: object,
    *,
    trials: Positive = 1000,
    pivot: Literal["random", "largest", "smallest"] = "random",
    keep: Positive | None = None,
    **options: Unpack[Options],
) -> Result:
    """Round the distances of `solve_lp` to partitions, as `modmax-round` does."""
    from ..lp import pivot as stage

    return _run(partial(stage.round_metric, trials=trials, pivot=pivot, keep=keep), graph, options)


@checked
def solve_sdp(
    graph: object,
    *,
    solver: Literal["auto", "scs", "low-rank"] = "auto",
    rank: Positive | None = None,
    **options: Unpack[Options],
) -> Result:
    """Embed the nodes as unit vectors, and bound every split in two, as `modmax-sdp` does."""
    from ..sdp import stage

    return _run(partial(stage.solve_sdp, solver=solver, rank=rank), graph, options)


@checked
def cut_embedding(
    graph: object,
    *,
    trials: Positive = 5000,
    splits: Positive | None = None,
    epsilon: Amount = 0.0,
    rounding: Literal["hyperplane", "charikar-wirth"] = "hyperplane",
    keep: Positive | None = None,
    **options: Unpack[Options],
) -> Result:
    """Cut the vectors of `solve_sdp` into a hierarchy of communities, as `modmax-cut` does."""
    from ..sdp import hierarchy

    cut = partial(hierarchy.cut_embedding, trials=trials, splits=splits, epsilon=epsilon)
    return _run(partial(cut, rounding=rounding, keep=keep), graph, options)


@checked
def refine_partitions(
    graph: object,
    *,
    method: Literal["kl", "multilevel", "pool"] = "multilevel",
    keep: Positive | None = None,
    **options: Unpack[Options],
) -> Result:
    """Improve partitions by local search, as `modmax-refine` does."""
    from ..heuristics import stage

    return _run(partial(stage.refine_partitions, method=method, keep=keep), graph, options)


@checked
def verify_proof(
    graph: object,
    *,
    certificate: FilePath | None = None,
    network: object = None,
    allow_uncertified: bool = False,
    **options: Unpack[InputOptions],
) -> Result:
    """Check the claims of a Result or a saved document exactly, as `modmax-verify` does.

    Raises CheckError if one fails. With `network`, a graph or a path, the claims must be about
    that network, and the reading options apply to it.
    """
    from ..verify.check import verify

    reading = cast(InputOptions, {k: v for k, v in options.items() if k in _READING})
    posing = cast(InputOptions, {k: v for k, v in options.items() if k not in _READING})
    document, nodes = read(graph, options if network is None else posing, trust_claims=True)
    problem, given = document.problem, None
    if network is not None:
        reading["directed"] = problem.directed
        reading["bipartite"], reading["signed"] = problem.bipartite, problem.signed
        given, _ = read(network, reading)
    proved = verify(
        document,
        certificate=None if certificate is None else Path(certificate),
        network=given,
        allow_uncertified=allow_uncertified,
    )
    return Result(document, nodes, proved)


def _run(
    stage: Callable[[Document, Run], Document],
    graph: object,
    options: Options,
    default_limit: float = 0,
) -> Result:
    limit = options.get("time_limit")
    budget = Budget(default_limit if limit is None else limit)
    document, nodes = read(graph, options)
    if (groups := options.get("partition")) is not None:
        labels = read_groups(groups, document, nodes, options.get("encoding"))
        document = with_given(document, labels, "the given partition")
    with Threads(options.get("threads")) as workers:
        try:
            run = Run(seed=options.get("seed", 0), budget=budget, workers=workers)
            return Result(stage(document, run), nodes)
        finally:
            budget.end("signal")  # after Ctrl-C, tasks on other threads would otherwise go on


def _writable(path: FilePath | None) -> Path | None:
    if path is None:
        return None
    require_writable(Path(path))
    return Path(path)
