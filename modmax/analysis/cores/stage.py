"""The stage behind `modmax-cores`."""

from fractions import Fraction
from typing import Annotated

import numpy as np
from msgspec.structs import replace

from ...base.arrays import Ints
from ...base.errors import InputError
from ...base.options import Option
from ...document.certificate import Certificate
from ...document.cores import Cores
from ...document.document import Document, OptionValue
from ...presolve.reduction import Reduction
from ...problem.terms import score_unit
from ...record.results import scored, with_partitions
from ...report.claims import Claims
from ...report.summary import summarise
from ...running.blas import one_blas_thread
from ...running.options import open_ended
from ...running.run import Progress, Run
from ...running.stage import finished
from ...search.driver import bred
from ...search.search import TREE_METHOD
from ...search.stage import solve
from ..bounding import checked
from ..start import prepared, too_late, with_some_bound
from .prover import Prover
from .settings import CoresSettings
from .unique import prove_unique
from .witnesses import Witnesses

_WIDEST = 1e7  # times the unit of the score, so that penalties stay well within doubles


@open_ended
@one_blas_thread()
def find_cores(
    document: Document,
    run: Run,
    *,
    within: Annotated[
        float | None,
        Option(
            metavar="X",
            help="Count every partition that scores within X of the best. "
            "By default as in the document's cores, or 0.",
        ),
    ] = None,
    settings: CoresSettings = CoresSettings(),  # noqa: B008 (it is frozen)
) -> Document:
    """Find and prove the groups that every partition `within` a margin of the best keeps whole."""
    given = document.cores
    within = float((given.within if given else 0) if within is None else within)
    if within > (most := _WIDEST * score_unit(document.network, document.problem)):
        raise InputError(f"--within {within:g} is far beyond any score; it can be at most {most:g}")
    options: dict[str, OptionValue] = {"within": within}
    if given and given.within == within and _complete(document):
        return finished(document, run, "cores", options, None, True)

    run.report(Progress("looking for partitions near the best"))
    start, exact = prepared(replace(document, cores=None), run, "cores")
    if exact is None:
        return finished(replace(start, cores=given), run, "cores", options, None, False)
    document, reduction = start, Reduction.of(document, dominance=False)
    partitions = _good_partitions(document, given, reduction, run, settings.offspring)
    margin = Fraction(repr(within))
    witnesses = Witnesses(document, reduction, exact, margin, partitions[0], run.budget)
    if given:
        witnesses.offer(each.applied_to(given.best) for each in given.witnesses)
    witnesses.offer(partitions[1:])
    prover = Prover(document, given.bounds if given else [], witnesses, run, settings)
    joins = None
    try:
        prover.screen()
        document = _solved(document, witnesses, prover, run)
        if summarise(document).proved and prover.prove_cores():
            joins = prove_unique(prover, witnesses, run)
    except MemoryError:
        run.budget.abandon("memory")
    cores = witnesses.stated(prover.bounds, joins)
    document = replace(_with_best(document, witnesses), cores=cores)
    return finished(document, run, "cores", options, TREE_METHOD, _complete(document))


def _complete(document: Document) -> bool:
    """Whether the cores are proved, and it is known if the best partition has an equal."""
    cores = Claims.of(document).cores
    return cores is not None and cores.settled and bool(cores.unique or cores.tied)


def _good_partitions(
    document: Document, given: Cores | None, reduction: Reduction, run: Run, offspring: int
) -> list[Ints]:
    """The document's partitions and some more, best first. Its own come first in a tie."""
    known = [given.best] if given else []
    known += [partition.membership for partition in document.partitions]
    starts = [reduction.shrink(membership) for membership in known]
    found = [labels[reduction.group] for labels in bred(reduction, starts, offspring, run)]
    return found + [np.array(membership, np.int32) for membership in known]


def _solved(document: Document, witnesses: Witnesses, prover: Prover, run: Run) -> Document:
    """Prove the optimum if the document does not, and let the cores' proofs start from that."""
    document, given = _with_best(document, witnesses), document.bounds
    if not summarise(document).proved:
        late = too_late(document, run.budget)
        document = with_some_bound(document) if late else solve(document, run)
    if (first := document.partitions[0].membership) != witnesses.best.tolist():
        best = np.array(first, np.int32)
        if witnesses.exact.score(best) >= witnesses.score:  # so that the report shows this best
            witnesses.rebase(best)
        else:
            witnesses.offer([best])
    bound = next((b for b in document.bounds if isinstance(b.certificate, Certificate)), None)
    if bound and isinstance(bound.certificate, Certificate):
        outside = any(bound is other for other in given)
        prover.near = (
            checked(document, bound.certificate, witnesses.exact, run.budget)
            if outside
            else bound.certificate
        )
    return document


def _with_best(document: Document, witnesses: Witnesses) -> Document:
    if document.partitions and document.partitions[0].membership == witnesses.best.tolist():
        return document
    return with_partitions(document, scored(document, [witnesses.best], "cores"), None)
