"""What sweeps and cores do first, in an order that has an answer ready at any stop."""

from contextlib import suppress
from functools import partial

from ..base.errors import CheckError, note
from ..document.document import Bound, Document
from ..presolve.reduction import Reduction
from ..problem.layers import copy_count
from ..problem.objective import ordered_objective
from ..record.results import scored, with_bounds, with_partitions
from ..relaxation.fit import plain_bound
from ..running.budget import Budget
from ..running.run import Run
from ..search.driver import bred
from ..verify.exact import ExactObjective

_QUICK_SIZE = 200_000  # nodes and edges, up to which a whole first answer takes under a second


def too_late(document: Document, budget: Budget) -> bool:
    """Whether the budget has ended, on a network too large to begin another pass over."""
    network = document.network
    size = copy_count(network, document.problem) + len(network.weight)
    return size > _QUICK_SIZE and budget.spent()


def prepared(document: Document, run: Run, name: str) -> tuple[Document, ExactObjective | None]:
    """The document with a partition, and its exact objective unless it is too late to go on."""
    if not document.partitions:
        reduction = Reduction.of(document, dominance=False)
        first = bred(reduction, [], 0, run)[0][reduction.group]
        document = with_partitions(document, scored(document, [first], name), None)
    late = partial(too_late, document, run.budget)
    if not late():
        with suppress(CheckError):  # which is how it gives up
            exact = ExactObjective(document.network, document.problem, interrupted=late)
            if not late():
                return document, exact
    note(f"stopped before work on the {name} began; give this output to modmax-{name} to go on")
    return with_some_bound(document), None


def with_some_bound(document: Document) -> Document:
    """If there is no bound, add the one that takes no search."""
    if any(bound.covers == "all" for bound in document.bounds):
        return document
    _, objective = ordered_objective(document.network, document.problem)
    value = (objective.constant + plain_bound(objective)) * objective.unit
    return with_bounds(document, [Bound(value, "all", "edges")])
