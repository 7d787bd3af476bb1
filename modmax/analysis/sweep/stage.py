"""The stage behind `modmax-sweep`."""

import dataclasses
from fractions import Fraction
from typing import Annotated

import numpy as np
from msgspec.structs import replace

from ...base.errors import note
from ...base.figures import counted
from ...base.options import Option
from ...document.document import Bound, Document, OptionValue
from ...document.sweep import BoundAt, Sweep
from ...formats.options import Posing
from ...problem.network import Parameter
from ...problem.objectives import OBJECTIVES
from ...record.results import scored, with_bounds, with_partitions
from ...report.summary import summarise
from ...report.sweep_summary import best_piece, summarise_sweep
from ...running.blas import one_blas_thread
from ...running.options import open_ended
from ...running.run import Progress, Run
from ...running.stage import finished
from ...search.search import TREE_METHOD
from ..bounding import MAX_PROOF_BYTES, proof_bytes
from ..start import prepared
from .axis import Axis
from .search import Sweeper, SweepSettings
from .tasks import Shared


@open_ended
@one_blas_thread()
def sweep(
    document: Document,
    run: Run,
    *,
    over: Annotated[
        Parameter | None,
        Option(help="What to vary. By default as in the document's sweep, or the resolution."),
    ] = None,
    low: Annotated[
        float | None,
        Option(
            metavar="X",
            help="Where to start. By default as in the document's sweep, or at a resolution of 0.5 "
            "or a coupling of 0.",
        ),
    ] = None,
    high: Annotated[
        float | None,
        Option(
            metavar="X",
            help="Where to end. By default as in the document's sweep, or at a resolution of 2 "
            "or a coupling of about a node's mean strength in one layer.",
        ),
    ] = None,
    settings: SweepSettings = SweepSettings(),  # noqa: B008 (it is frozen)
) -> Document:
    """Find and prove the best partition at every resolution, or coupling, from `low` to `high`."""
    axis = Axis.of(document, over, low, high)
    options: dict[str, OptionValue] = {
        "over": axis.over,
        "low": float(axis.low),
        "high": float(axis.high),
    }
    document, exact = prepared(document, run, "sweep")
    if exact is None:
        return finished(document, run, "sweep", options, None, False)
    if document.sweep and document.sweep.over != axis.over:
        note(f"a document holds one sweep, so this replaces that over the {document.sweep.over}")
    sweeper = Sweeper(Shared(document, exact, axis), run, settings)
    own = axis.own
    if axis.low <= own <= axis.high and not summarise(document).proved:
        sweeper.wanted.append(own)
    try:
        while (points := sweeper.open_points()) and not run.budget.spent():
            pieces = counted(len(sweeper.envelope.lines), "piece")
            run.report(Progress(f"{pieces}, {counted(len(points), axis.over)} to prove"))
            sweeper.advance(points)
    except MemoryError:
        run.budget.abandon("memory")

    found = _within_limit(sweeper.envelope.sweep(sweeper.bounds, axis.over))
    best = np.array(best_piece(found, own).membership, np.int32)
    bounds = [
        Bound(float(Fraction(at.value) / axis.scale(own)), "all", _method([at]), at.certificate)
        for at in sweeper.bounds
        if Fraction(at.resolution) == own
    ]
    document = with_partitions(document, scored(document, [best], "sweep"), None)
    document = replace(with_bounds(document, bounds), sweep=found)
    proved = all(piece.optimal for piece in summarise_sweep(document))
    return finished(document, run, "sweep", options, _method(sweeper.bounds), proved)


def _method(bounds: list[BoundAt]) -> str:
    """A sweep does not record whether a bound without a certificate came from a tree or a flow."""
    return TREE_METHOD if all(bound.certificate for bound in bounds) else "sweep"


def posing_for(posing: Posing, over: Parameter | None, low: float | None) -> Posing:
    """A sweep of CPM needs no --resolution: its document is then about the lowest."""
    if over == "coupling" or OBJECTIVES[posing.objective or "modularity"].is_modularity:
        return posing
    return dataclasses.replace(posing, default_resolution=low or 0.0)


def _within_limit(found: Sweep) -> Sweep:
    """Leave out the longest certificates, until the rest fit in a document."""
    bounds = list(found.bounds)
    sizes = [proof_bytes(bound.certificate) for bound in bounds]
    if (total := sum(sizes)) > MAX_PROOF_BYTES:
        note(
            f"the certificates take {total / 1e6:,.0f} MB, over the {MAX_PROOF_BYTES / 1e6:g} MB "
            "that a sweep holds, and some are left out; a narrower range has room for all"
        )
    while sum(sizes) > MAX_PROOF_BYTES:
        longest = sizes.index(max(sizes))
        bounds[longest], sizes[longest] = replace(bounds[longest], certificate=None), 0
    return replace(found, bounds=bounds)
