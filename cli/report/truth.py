"""How a partition compares with known groups."""

from typing import NamedTuple

import numpy as np

from modmax.base.labels import by_size
from modmax.document.document import Document
from modmax.problem.objective import Objective
from modmax.problem.objectives import objective_of
from modmax.problem.steps import Steps
from modmax.problem.terms import below_floor_inside


class Agreement(NamedTuple):
    """The known groups' own score, and their likeness to the best partition if there is one."""

    truth_communities: int
    truth_modularity: float | None
    nmi: float | None = None
    adjusted_rand: float | None = None
    truth_score: float = 0.0
    sweep_nmi: list[float] | None = None  # for each piece of a sweep
    sweep_adjusted_rand: list[float] | None = None


def agreement(document: Document, truth: list[str]) -> Agreement:
    """Compare with each node's known group. The groups need not obey the problem's constraints."""
    numbers: dict[str, int] = {}
    labels = [numbers.setdefault(group, len(numbers)) for group in truth]
    network, problem = document.network, document.problem
    groups = np.array(labels, np.int32)
    score = Steps.of(network, problem).stated(Objective.of(network, problem).score(groups))
    score += below_floor_inside(network, problem, groups)
    alone = Agreement(
        len(numbers), score if objective_of(problem).is_modularity else None, truth_score=score
    )
    if document.sweep:
        each = [likeness(labels, piece.membership) for piece in document.sweep.pieces]
        nmis, rands = map(list, zip(*each, strict=True))
        alone = alone._replace(sweep_nmi=nmis, sweep_adjusted_rand=rands)
    if not document.partitions:
        return alone
    nmi, rand = likeness(labels, document.partitions[0].membership)
    return alone._replace(nmi=nmi, adjusted_rand=rand)


def likeness(one: list[int], other: list[int]) -> tuple[float, float]:
    """The normalised mutual information and the adjusted Rand index of two partitions."""
    if by_size(one).tolist() == by_size(other).tolist():
        return 1.0, 1.0  # igraph may divide 0 by 0 here
    from igraph import compare_communities

    return compare_communities(one, other, "nmi"), compare_communities(one, other, "adjusted_rand")
