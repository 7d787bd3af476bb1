"""Whether a part is small enough for rows, and what bounds it before any work."""

import numpy as np

from ..model.arrays import Ints
from ..model.instance import Instance
from ..model.objective import Objective
from ..running import memory
from .relaxation import ROUNDING

BYTES_PER_PAIR = 800  # with its share of the rows, and the copies that tasks hand over
_QUICK_PAIRS = 1_000_000  # beyond this, flows give a tighter bound in the same time
_SPREAD = 2  # the relaxation touches about twice the pairs that a good partition joins


def pairs_needed(instance: Instance, labels: Ints) -> float:
    """About how many pairs will have a variable, judging by a good partition."""
    objective, every = instance.objective, instance.size**2 / 2
    joined = float(np.square(np.bincount(labels), dtype=float).sum()) / 2
    given = len(objective.neighbour) / 2 + len(objective.attracting) ** 2 / 2
    return every if instance.counted else min(_SPREAD * joined + given, every)


def suits_rows(instance: Instance, labels: Ints) -> bool:
    """Whether rows fit in memory, and would converge sooner than flows where those apply."""
    pairs = pairs_needed(instance, labels)
    most = _QUICK_PAIRS * (1 if instance.objective.unsigned and not instance.counted else 2)
    return pairs <= most and pairs * BYTES_PER_PAIR <= memory.available()


def plain_bound(objective: Objective) -> float:
    """At least the sum of the pairs' positive costs, which is what no multipliers at all prove."""
    one, other, weight = objective.edges
    # The null terms that attract are counted apart, for every pair, as if no other repelled.
    left, pull = objective.left, np.maximum(-objective.right, 0)
    push = np.einsum("ij,ij->i", left[one], np.maximum(objective.right, 0)[other])
    attraction = (left.sum(axis=0) @ pull.sum(axis=0) - (left * pull).sum()) / 2
    margin = ROUNDING * (objective.magnitude + objective.strength.sum())
    return float(np.maximum(weight - push, 0).sum() + attraction + margin)
