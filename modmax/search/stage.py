"""The stage behind `modmax-solve`."""

from contextlib import closing
from pathlib import Path

from ..lp import proof
from ..model.certificate import Certificate, CertificateFile
from ..model.document import Bound, Document, Option
from ..model.errors import note
from ..model.record import room, scored, with_bounds, with_partitions
from ..model.reduction import Reduction
from ..model.steps import Steps
from ..model.summary import summarise
from ..running.files import is_stream
from ..running.run import Progress, Run
from ..running.stage import finished, one_blas_thread
from .checkpoint import Checkpoint
from .ledger import Ledger
from .resume import nodes_of
from .search import Search
from .tree import Tree

_USEFUL = 0.75  # a partition that reaches less than this share of the bound is told little by it


@one_blas_thread()
def solve(
    document: Document,
    run: Run,
    *,
    gap: float = 0.0,
    keep: int | None = None,
    certificate: Path | None = None,
    checkpoint: Path | None = None,
) -> Document:
    """Improve the partition and tighten the bound until they are within `gap`, or time is up."""
    reduction = Reduction.of(document, join_leaves=True)
    files = [path for path in (checkpoint, certificate) if path]
    folder = next((path.resolve().parent for path in files if not is_stream(path)), None)
    with closing(Ledger(lasting=bool(files), folder=folder)) as ledger:
        tree, starts = (
            Tree(len(reduction.parts), ledger),
            [p.membership for p in document.partitions],
        )
        saver = Checkpoint(checkpoint, document, reduction, gap) if checkpoint else None
        if saved := saver and saver.restore(tree):
            starts += saved.partitions
        else:
            tree.open = nodes_of(document, reduction, run.budget)
        steps, kept = Steps.of(document.network, document.problem), room(document, keep)
        shrunk = [reduction.shrink(membership) for membership in starts]
        search = Search(reduction, steps, tree, shrunk, gap=gap, keep=kept, run=run)
        _advance(search, saver, run)
        bounds = [Bound(search.bound, "all", search.method, _certificate(search, certificate))]
    if saved and search.bulk:
        bounds.append(saved.bound)
    found = (labels[reduction.group] for labels in search.partitions()[:kept])
    document = with_bounds(
        with_partitions(document, scored(document, found, "solve"), keep), bounds
    )
    _warn_if_weak(document, run)
    options: dict[str, Option] = {"gap": gap, "keep": keep}
    return finished(document, run, "solve", options, search.method, search.settled)


def _advance(search: Search, saver: Checkpoint | None, run: Run) -> None:
    try:
        while not (search.settled or search.exhausted or run.budget.spent()):
            nodes = len(search.tree.open)
            activity = "routing flows" if search.bulk else f"{nodes} open node{'s' * (nodes != 1)}"
            run.report(Progress(activity, search.modularity, search.bound))
            search.advance()
            if saver:
                saver.save_if_due(search)
    except MemoryError:
        run.budget.abandon("memory")
    if saver:
        saver.save(search)


def _certificate(search: Search, path: Path | None) -> Certificate | CertificateFile | None:
    tree = search.tree
    if search.bulk:
        if path:
            note(f"{path} was not written: on a network this large the bound has no certificate")
        return None
    if path:
        return proof.in_file(search.reduction, tree.leaves(), path)
    remedy = "--certificate FILE keeps it"
    return proof.inline(search.reduction, tree.leaves(), tree.proof_bytes(), remedy)


def _warn_if_weak(document: Document, run: Run) -> None:
    summary = summarise(document)
    modularity, bound = summary.modularity or 0, summary.upper_bound or 0
    if run.budget.stopped == "time-limit" and 0 < modularity < _USEFUL * bound:
        note(
            "there was too little time for a useful bound; this one is valid, "
            "and a longer --time-limit tightens it"
        )
