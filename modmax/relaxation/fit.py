"""Whether a part is small enough for rows, and what bounds it before any work."""

import numpy as np

from ..model.arrays import Ints
from ..model.instance import Instance
from ..model.objective import Objective
from ..model.steps import ROUNDING
from ..running import memory

BYTES_PER_PAIR = 800  # with its share of the rows, and the copies that tasks hand over
_QUICK_PAIRS = 700_000  # beyond this, flows come near the triangle LP's value sooner than rows
_MOST_PAIRS = 2_000_000  # beyond this, a round of rows outlasts the time that a signal allows
_SPREAD = 2  # the relaxation touches about twice the pairs that a good partition joins
_GROWTH = 2  # of that number, by the time that the rows have settled


def pairs_needed(instance: Instance, labels: Ints) -> float:
    """About how many pairs will have a variable, judging by a good partition."""
    objective, every = instance.objective, instance.size**2 / 2
    joined = float(np.square(np.bincount(labels), dtype=float).sum()) / 2
    given = len(objective.neighbour) / 2 + len(objective.attracting) ** 2 / 2
    return every if instance.counted else min(_SPREAD * joined + given, every)


def bytes_needed(instance: Instance, labels: Ints) -> float:
    """About how much memory the rows will take at their peak."""
    return BYTES_PER_PAIR * min(_GROWTH * pairs_needed(instance, labels), instance.size**2 / 2)


def rows_fit(instance: Instance, labels: Ints) -> bool:
    """Whether rows fit in memory and in a round's time."""
    few = pairs_needed(instance, labels) <= _MOST_PAIRS
    return few and bytes_needed(instance, labels) <= memory.available()


def flows_lead(instance: Instance, labels: Ints) -> bool:
    """Whether flows apply, and rows would not fit or would start more slowly."""
    slow = pairs_needed(instance, labels) > _QUICK_PAIRS
    return instance.objective.unsigned and (slow or not rows_fit(instance, labels))


def plain_bound(objective: Objective) -> float:
    """At least the sum of the pairs' positive costs, which is what no multipliers at all prove."""
    one, other, weight = objective.edges
    # The null terms that attract are counted apart, for every pair, as if no other repelled.
    left, pull = objective.left, np.maximum(-objective.right, 0)
    push = np.einsum("ij,ij->i", left[one], np.maximum(objective.right, 0)[other])
    attraction = (left.sum(axis=0) @ pull.sum(axis=0) - (left * pull).sum()) / 2
    margin = ROUNDING * (objective.magnitude + objective.strength.sum())
    return float(np.maximum(weight - push, 0).sum() + attraction + margin)
