"""The stage behind `modmax-solve`."""

import math
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

from msgspec.structs import replace

from ..base.errors import note
from ..base.figures import counted
from ..base.options import Keep, Option
from ..document.certificate import CertificateFile
from ..document.document import Bound, Document, OptionValue
from ..heuristics.runners_up import with_runners_up
from ..problem.steps import Steps
from ..proof import certificate as proof
from ..proof.closed_leaves import ClosedLeaves
from ..record.results import room, scored, with_bounds, with_partitions
from ..report.summary import summarise
from ..running.blas import one_blas_thread
from ..running.files import is_stream
from ..running.options import open_ended
from ..running.run import Progress, Run
from ..running.stage import finished
from ..running.work import Work
from .checkpoint import Checkpoint
from .driver import Goal, drive
from .resume import starting_point
from .search import TREE_METHOD, Search
from .settings import DEFAULTS, SearchSettings
from .tree import Tree

_USEFUL = 0.75  # a partition that reaches less than this share of the bound is told little by it


@open_ended
@one_blas_thread()
def solve(
    document: Document,
    run: Run,
    *,
    gap: Annotated[
        float, Option(metavar="X", help="Stop once the bound is within X of the score.")
    ] = 0.0,
    keep: Keep = None,
    certificate: Annotated[
        Path | None,
        Option(metavar="FILE", help="Write the certificate to FILE, however large it grows."),
    ] = None,
    checkpoint: Annotated[
        Path | None,
        Option(metavar="FILE", help="Save the search in FILE as it goes, and resume from there."),
    ] = None,
    work: Work = math.inf,
    settings: SearchSettings = DEFAULTS,
) -> Document:
    """Improve the partition and tighten the bound until they are within `gap`, or time is up."""
    options: dict[str, OptionValue] = {"gap": gap, "keep": keep}
    files, kept = [path for path in (checkpoint, certificate) if path], room(document, keep)
    if not files and kept <= len(document.partitions) and summarise(document).proved:
        return finished(with_partitions(document, [], keep), run, "solve", options, None, True)

    steps = Steps.of(document.network, document.problem)
    folder = next((path.resolve().parent for path in files if not is_stream(path)), None)
    with closing(ClosedLeaves(math.inf, folder) if files else ClosedLeaves()) as closed:
        saver = Checkpoint(checkpoint, document, gap / steps.unit) if checkpoint else None
        given = [partition.membership for partition in document.partitions]
        if restored := saver and saver.restore(closed):
            reduction, tree, saved = restored
            given += saved
        else:
            reduction, nodes = starting_point(document, certificate, run.budget)
            tree = Tree(len(reduction.parts), closed)
            tree.open = nodes
        starts = [reduction.shrink(membership) for membership in given]
        goal, watch = Goal(gap=gap, work=work, bound_only=False), partial(_watch, saver, run)
        search = drive(
            reduction, steps, tree, starts, goal, run, keep=kept, watch=watch, settings=settings
        )
        if saver:
            saver.save(search)
        bounds = _bounds(search, document, certificate)
    if saver and saver.bound.value < search.bound:
        bounds.append(replace(saver.bound, value=saver.bound.value * steps.unit))
    found = [labels[reduction.group] for labels in search.partitions()]
    best = scored(document, with_runners_up(document, found, kept, run), "solve")
    document = with_bounds(with_partitions(document, best, keep), bounds)
    _warn_if_weak(document, run)
    return finished(document, run, "solve", options, search.method, search.settled)


def _watch(saver: Checkpoint | None, run: Run, search: Search) -> None:
    unit, nodes = search.reduction.instance.objective.unit, len(search.tree.open)
    activity = counted(nodes, "open node") if nodes else "routing flows"
    run.report(Progress(activity, search.score * unit, search.bound * unit, search.cuts, nodes))
    if saver:
        saver.save_if_due(search)


def _bounds(search: Search, given: Document, path: Path | None) -> list[Bound]:
    """The tightest bound, and the one that the trees prove if there is such a one."""
    tree, reduction = search.tree, search.reduction
    unit = reduction.instance.objective.unit
    tightest, proved = Bound(search.bound * unit, "all", search.method), search.proved * unit
    if math.isinf(proved):
        if path:
            note(f"{path} was not written: on a network this large the bound has no certificate")
        return [tightest]
    filed = (bound for bound in given.bounds if isinstance(bound.certificate, CertificateFile))
    if path and any(bound.value < proved for bound in filed):
        note(f"{path} was not written: the document's own certificate file proves a tighter bound")
        return [tightest]
    certificate = (
        proof.in_file(reduction, tree.leaves(), path)
        if path
        else proof.inline(reduction, tree.leaves(), tree.proof_bytes(), "use --certificate FILE")
    )
    return [tightest, Bound(proved, "all", TREE_METHOD, certificate)]


def _warn_if_weak(document: Document, run: Run) -> None:
    summary = summarise(document)
    score, bound = summary.score or 0, summary.upper_bound or 0
    if run.budget.stopped == "time-limit" and 0 < score < _USEFUL * bound:
        note(
            "there was too little time for a useful bound; this one is valid, "
            "and a longer --time-limit tightens it"
        )
