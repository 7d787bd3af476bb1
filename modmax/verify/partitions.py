"""The partitions of a document: that the problem allows them, and what they score exactly."""

from fractions import Fraction

import numpy as np

from ..document.document import Document, Partition, Tree
from ..problem.network import Problem
from .exact import ExactObjective
from .formulas import copies
from .merging import Merging
from .whole import Indices, Interrupted, first_alike, poll, require

_ROUNDING = Fraction(1, 10**12)  # how far a score summed in doubles may be off, by its terms
_GAIN_ROUNDING = Fraction(1, 10**9)


def exact_score(
    document: Document, objective: ExactObjective, partition: Partition, which: str
) -> Fraction:
    """The score of an allowed partition, which must be the one that it states."""
    score = objective.score(checked_labels(document, partition.membership, which))
    require(
        abs(partition.score - score) <= rounding(document.problem, objective, score),
        f"{which} scores {float(score)}, not {partition.score}",
    )
    return score


def rounding(problem: Problem, objective: ExactObjective, score: Fraction) -> Fraction:
    """How far a stated score may be from this exact one."""
    null = abs(score) if problem.objective == "cpm" else problem.exact_resolution
    return _ROUNDING * max(objective.unit, null)


def checked_labels(document: Document, membership: list[int], which: str) -> Indices:
    """A partition that obeys the constraints, numbered as reports take it to be."""
    labels = np.array(membership, np.int64)
    size = copies(document.network, document.problem).size
    require(len(labels) == size, f"{which} does not give each node one community")
    require(numbered_by_size(labels), f"{which} is not numbered from 0 by decreasing size")
    require_allowed(document, labels, which)
    return labels


def numbered_by_size(labels: Indices) -> bool:
    """Whether the numbers count from 0, by decreasing size and then by first node."""
    used, first, size = np.unique(labels, return_index=True, return_counts=True)
    return np.array_equal(used, np.lexsort((first, -size)))


def require_allowed(document: Document, labels: Indices, which: str) -> None:
    """Require a partition that obeys the constraints."""
    names, problem = document.network.nodes, document.problem
    of = labels.reshape(-1, len(names)).T  # each node's community in each layer
    for u, v in problem.together:
        require((of[u] == of[v]).all(), f"{which} separates {names[u]!r} and {names[v]!r}")
    for u, v in problem.apart:
        require((of[u] != of[v]).all(), f"{which} joins {names[u]!r} and {names[v]!r}")
    _, sizes = np.unique(labels, return_counts=True)
    count = len(sizes)
    for size in sizes.min(), sizes.max():
        require(
            (problem.min_size or size) <= size <= (problem.max_size or size),
            f"{which} has a community of size {size}, which the problem forbids",
        )
    require(
        count == (problem.communities or count) and count <= (problem.max_communities or count),
        f"{which} has {count} communities, which the problem forbids",
    )


def exact_gains(tree: Tree, objective: ExactObjective, interrupted: Interrupted) -> list[Fraction]:
    """What joining the halves of each split again would lose, which must be its stated gain."""
    gains, group = [], first_alike(np.array(tree.leaf, np.int64))
    merging, name = Merging(objective, group), dict(zip(tree.leaf, group.tolist(), strict=True))
    for index, split in reversed(list(enumerate(tree.splits))):
        poll(interrupted)
        halves = name[2 * index + 1], name[2 * index + 2]
        gain = -merging.cost(*halves)
        require(
            abs(split.gain - gain) <= _GAIN_ROUNDING * (objective.unit + abs(gain)),
            f"split {index + 1} of the tree gains {float(gain)}, not {split.gain}",
        )
        name[split.cluster] = merging.join(*halves)
        gains.append(gain)
    return gains[::-1]
