"""The stage behind `modmax-solve`."""

import dataclasses
import math
from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import Annotated

import numpy as np

from ..base.errors import note
from ..base.figures import counted
from ..base.options import Keep, Option
from ..document.certificate import CertificateFile
from ..document.document import Bound, Document, OptionValue
from ..heuristics.runners_up import with_runners_up
from ..problem.objective import ordered_objective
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
from .free import Limited, without_limits
from .resume import Start, starting_point
from .search import TREE_METHOD, Search
from .settings import DEFAULTS, SearchSettings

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

    ordered_objective(document.network, document.problem)  # so that it is kept, not a free one
    folder = next((path.resolve().parent for path in files if not is_stream(path)), None)
    with ExitStack() as stack:

        def closed_leaves() -> ClosedLeaves:
            leaves = ClosedLeaves(math.inf, folder) if files else ClosedLeaves()
            return stack.enter_context(closing(leaves))

        saver = Checkpoint(checkpoint, document, gap) if checkpoint else None
        start, saved = saver.restore(closed_leaves()) if saver else (None, [])
        start = start or starting_point(document, certificate, closed_leaves(), run.budget)
        given = [partition.membership for partition in document.partitions] + saved
        solver = _Solver(document, given, kept, saver, run, settings)
        solver.solve(start, Goal(gap=gap, work=work, bound_only=False), closed_leaves)
        bounds = solver.bounds(certificate)
    best = scored(document, with_runners_up(document, solver.found, kept, run), "solve")
    document = with_bounds(with_partitions(document, best, keep), bounds)
    _warn_if_weak(document, run)
    return finished(document, run, "solve", options, solver.tightest.method, solver.settled)


class _Solver:
    """The search of a problem, or under limits on size first that of the free problem."""

    def __init__(
        self,
        document: Document,
        given: list[list[int]],
        keep: int,
        saver: Checkpoint | None,
        run: Run,
        settings: SearchSettings,
    ) -> None:
        self.found = [np.array(membership, np.int32) for membership in given]
        self.settled = False
        self._document, self._keep, self._saver = document, keep, saver
        self._run, self._settings = run, settings
        self._steps = Steps.of(document.network, document.problem)
        self._searches: list[Search] = []
        self._free: Search | None = None

    @property
    def tightest(self) -> Bound:
        """The lowest bound of any search."""
        bounds = (Bound(each.bound * _unit(each), "all", each.method) for each in self._searches)
        return min(bounds, key=lambda bound: bound.value)

    def solve(self, start: Start, goal: Goal, closed_leaves: Callable[[], ClosedLeaves]) -> None:
        """Search until the goal is met."""
        document, steps, run = self._document, self._steps, self._run
        if start.free:
            limited = Limited(document, steps, self.found, run, self._settings.heuristics)
            if run.budget.stopped:  # which spares the free search a partition of its own
                self.found += limited.partitions()
            free_steps = Steps.of(document.network, without_limits(document).problem)
            self._free = self._search(start, free_steps, goal, limited)
            enough = self.tightest.value - max(goal.gap, steps.reach * steps.unit)
            self.found, self.settled = limited.partitions(), limited.score >= enough
            if self.settled or self._free.work >= goal.work or run.budget.spent():
                return
            start = Start.of(limited.reduction, closed_leaves(), free=False)
            goal = dataclasses.replace(goal, enough=enough, work=goal.work - self._free.work)
        search = self._search(start, steps, goal, None)
        self.found = [labels[start.reduction.group] for labels in search.partitions()]
        self.settled = search.settled or search.score * steps.unit >= goal.enough

    def bounds(self, path: Path | None) -> list[Bound]:
        """The tightest bound, and the tightest that trees prove if there is such a one."""
        bounds = [self.tightest]
        if self._saver and self._saver.bound.value < bounds[0].value:
            bounds.append(self._saver.bound)
        search = min(self._searches, key=lambda each: each.proved * _unit(each))
        tree, reduction, proved = search.tree, search.reduction, search.proved * _unit(search)
        filed = (b for b in self._document.bounds if isinstance(b.certificate, CertificateFile))
        if math.isinf(proved) or (path and any(bound.value < proved for bound in filed)):
            why = "the document's own certificate file proves a tighter bound"
            if math.isinf(proved):
                why = "on a network this large the bound has no certificate"
            if path:
                note(f"{path} was not written: {why}")
            return bounds
        free, remedy = search is self._free, "use --certificate FILE"
        certificate = (
            proof.in_file(reduction, tree.leaves(), path, free=free)
            if path
            else proof.inline(reduction, tree.leaves(), tree.proof_bytes(), remedy, free=free)
        )
        return [*bounds, Bound(proved, "all", TREE_METHOD, certificate)]

    def _search(self, start: Start, steps: Steps, goal: Goal, limited: Limited | None) -> Search:
        reduction, tree, _ = start
        search = drive(
            reduction,
            steps,
            tree,
            [reduction.shrink(labels.tolist()) for labels in self.found],
            dataclasses.replace(goal, until=limited.outgrown) if limited else goal,
            self._run,
            keep=self._keep,
            watch=partial(self._watch, limited),
            settings=self._settings,
        )
        if limited:
            limited.take_in(search)
        if self._saver:
            self._saver.save(search, limited)
        self._searches.append(search)
        return search

    def _watch(self, limited: Limited | None, search: Search) -> None:
        nodes = len(search.tree.open)
        activity = counted(nodes, "open node") if nodes else "routing flows"
        score = limited.score if limited else search.score * _unit(search)
        bound = min(each.bound * _unit(each) for each in (*self._searches, search))
        self._run.report(Progress(activity, score, bound, search.cuts, nodes))
        if self._saver and (search.work or search.pool.made):
            self._saver.save_if_due(search, limited)


def _unit(search: Search) -> float:
    return search.reduction.instance.objective.unit


def _warn_if_weak(document: Document, run: Run) -> None:
    summary = summarise(document)
    score, bound = summary.score or 0, summary.upper_bound or 0
    if run.budget.stopped == "time-limit" and 0 < score < _USEFUL * bound:
        note(
            "there was too little time for a useful bound; this one is valid, "
            "and a longer --time-limit tightens it"
        )
