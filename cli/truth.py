"""How a partition compares with known groups."""

from typing import NamedTuple

import numpy as np

from modmax.model.document import Document
from modmax.model.labels import by_size
from modmax.model.objective import Objective


class Agreement(NamedTuple):
    """The known groups' own score, and their likeness to the best partition if there is one."""

    truth_communities: int
    truth_modularity: float
    nmi: float | None = None
    adjusted_rand: float | None = None


def agreement(document: Document, truth: list[str]) -> Agreement:
    """Compare with each node's known group. The groups need not obey the problem's constraints."""
    numbers: dict[str, int] = {}
    labels = [numbers.setdefault(group, len(numbers)) for group in truth]
    modularity = Objective.of(document.network, document.problem).score(np.array(labels, np.int32))
    if not document.partitions:
        return Agreement(len(numbers), modularity)
    found = document.partitions[0].membership
    if by_size(labels).tolist() == by_size(found).tolist():
        return Agreement(len(numbers), modularity, 1.0, 1.0)  # igraph may divide 0 by 0 here
    from igraph import compare_communities

    nmi, rand = (compare_communities(labels, found, by) for by in ("nmi", "adjusted_rand"))
    return Agreement(len(numbers), modularity, nmi, rand)
