"""How a partition compares with known groups."""

from typing import NamedTuple

import numpy as np

from modmax.model.document import Document
from modmax.model.labels import by_size
from modmax.model.objective import Objective
from modmax.model.steps import Steps


class Agreement(NamedTuple):
    """The known groups' own score, and their likeness to the best partition if there is one."""

    truth_communities: int
    truth_modularity: float | None
    nmi: float | None = None
    adjusted_rand: float | None = None
    truth_score: float = 0.0


def agreement(document: Document, truth: list[str]) -> Agreement:
    """Compare with each node's known group. The groups need not obey the problem's constraints."""
    numbers: dict[str, int] = {}
    labels = [numbers.setdefault(group, len(numbers)) for group in truth]
    network, problem = document.network, document.problem
    score = Objective.of(network, problem).score(np.array(labels, np.int32))
    score = Steps.of(network, problem).stated(score)
    alone = Agreement(
        len(numbers), None if problem.objective == "cpm" else score, truth_score=score
    )
    if not document.partitions:
        return alone
    found = document.partitions[0].membership
    if by_size(labels).tolist() == by_size(found).tolist():
        return alone._replace(nmi=1.0, adjusted_rand=1.0)  # igraph may divide 0 by 0 here
    from igraph import compare_communities

    nmi, rand = (compare_communities(labels, found, by) for by in ("nmi", "adjusted_rand"))
    return alone._replace(nmi=nmi, adjusted_rand=rand)
