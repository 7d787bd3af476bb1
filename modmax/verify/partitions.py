"""The partitions of a document: that the problem allows them, and what they score exactly."""

from fractions import Fraction

import numpy as np

from ..base.errors import CheckError, InputError
from ..base.labels import by_size
from ..document.document import Document, Partition
from ..problem.constraints import colour_groups
from ..problem.network import Problem
from ..problem.posed import ill_posed
from ..report.describe import score_name
from .exact import ExactObjective, require

_ROUNDING = 1e-12  # how far a score summed in doubles may be off, relative to its terms


def check_problem(document: Document) -> None:
    """Refuse a problem that has no meaning, or allows no partition: any bound holds of that."""
    try:
        if reason := ill_posed(document.network, document.problem):
            raise InputError(reason)
        if document.problem.constrained and not document.partitions:
            colour_groups(document.network.nodes, document.problem)
    except InputError as error:
        raise CheckError(f"the problem cannot be posed: {error}") from None


def exact_score(
    document: Document, objective: ExactObjective, partition: Partition, which: str
) -> Fraction:
    """The score of an allowed partition, which must be the one that it states."""
    check_membership(document, partition.membership, which)
    score = objective.score(np.array(partition.membership, np.int64))
    require(
        abs(partition.score - score) <= rounding(document.problem, objective, score),
        f"{which} has {score_name(document.problem)} {float(score)}, not {partition.score}",
    )
    return score


def rounding(problem: Problem, objective: ExactObjective, score: Fraction) -> float:
    """How far a stated score may be from this exact one."""
    null = abs(score) if problem.objective == "cpm" else problem.exact_resolution
    return _ROUNDING * float(max(objective.unit, null))


def check_membership(document: Document, label: list[int], which: str) -> None:
    """Require a partition that obeys the constraints, numbered as reports take it to be."""
    names, problem = document.network.nodes, document.problem
    require(len(label) == len(names), f"{which} does not give each node one community")
    require(by_size(label).tolist() == label, f"{which} is not numbered from 0 by decreasing size")
    for u, v in problem.together:
        require(label[u] == label[v], f"{which} separates {names[u]!r} and {names[v]!r}")
    for u, v in problem.apart:
        require(label[u] != label[v], f"{which} joins {names[u]!r} and {names[v]!r}")
    count, (fewest, most) = max(label) + 1, problem.count_range(len(names))
    require(fewest <= count <= most, f"{which} has {count} communities, which the problem forbids")
