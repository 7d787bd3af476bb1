"""The stage behind `modmax-sweep`."""

import dataclasses
from fractions import Fraction
from typing import Annotated

import numpy as np
from msgspec.structs import replace

from ...base.errors import InputError, note
from ...base.figures import counted
from ...base.options import Option
from ...document.document import Bound, Document, OptionValue
from ...document.sweep import BoundAt, Sweep
from ...formats.options import Posing
from ...problem.posed import ill_posed
from ...record.results import scored, with_bounds, with_partitions
from ...report.summary import summarise
from ...report.sweep_summary import best_piece, summarise_sweep
from ...running.blas import one_blas_thread
from ...running.options import open_ended
from ...running.run import Progress, Run
from ...running.stage import finished
from ...search.search import TREE_METHOD
from ..bounding import MAX_PROOF_BYTES, proof_bytes
from .search import Sweeper, SweepSettings

_LOW, _HIGH = Fraction(1, 2), Fraction(2)  # for modularity, whose usual resolution is 1


@open_ended
@one_blas_thread()
def sweep(
    document: Document,
    run: Run,
    *,
    low: Annotated[
        float | None,
        Option(
            metavar="X",
            help="The lowest resolution. By default that of the document's sweep, or 0.5.",
        ),
    ] = None,
    high: Annotated[
        float | None,
        Option(
            metavar="X",
            help="The highest resolution. By default that of the document's sweep, or 2.",
        ),
    ] = None,
    settings: SweepSettings = SweepSettings(),  # noqa: B008 (it is frozen)
) -> Document:
    """Find and prove the best partition at every resolution from `low` to `high`."""
    first, last = _range(document, low, high)
    sweeper = Sweeper(document, first, last, run, settings)
    own = document.problem.exact_resolution
    if first <= own <= last and not summarise(document).proved:
        sweeper.wanted.append(own)
    try:
        while (points := sweeper.open_points()) and not run.budget.spent():
            pieces = counted(len(sweeper.envelope.lines), "piece")
            run.report(Progress(f"{pieces}, {counted(len(points), 'resolution')} to prove"))
            sweeper.advance(points)
    except MemoryError:
        run.budget.abandon("memory")

    found = _within_limit(sweeper.envelope.sweep(sweeper.bounds))
    best = np.array(best_piece(found, own).membership, np.int32)
    bounds = [
        Bound(float(Fraction(at.value)), "all", _method([at]), at.certificate)
        for at in sweeper.bounds
        if Fraction(at.resolution) == own
    ]
    document = with_partitions(document, scored(document, [best], "sweep"), None)
    document = replace(with_bounds(document, bounds), sweep=found)
    options: dict[str, OptionValue] = {"low": float(first), "high": float(last)}
    proved = all(piece.optimal for piece in summarise_sweep(document))
    return finished(document, run, "sweep", options, _method(sweeper.bounds), proved)


def _method(bounds: list[BoundAt]) -> str:
    """A sweep does not record whether a bound without a certificate came from a tree or a flow."""
    return TREE_METHOD if all(bound.certificate for bound in bounds) else "sweep"


def posing_for(posing: Posing, low: float | None) -> Posing:
    """A sweep of CPM needs no --resolution: its document is then about the lowest."""
    if posing.objective != "cpm":
        return posing
    return dataclasses.replace(posing, default_resolution=low or 0.0)


def _range(document: Document, low: float | None, high: float | None) -> tuple[Fraction, Fraction]:
    if document.problem.objective == "cpm" and not document.sweep and None in (low, high):
        raise InputError(
            "a sweep of CPM needs both --low and --high, since its resolution is a density "
            "and has no usual range"
        )
    first, last = document.sweep.ends if document.sweep else (_LOW, _HIGH)
    first = first if low is None else Fraction(repr(float(low)))
    last = last if high is None else Fraction(repr(float(high)))
    if first >= last:
        raise InputError(f"--low {float(first):g} must be below --high {float(last):g}")
    if reason := ill_posed(document.network, document.problem.at(last)):
        raise InputError(reason.replace("--resolution", "--high"))
    return first, last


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
