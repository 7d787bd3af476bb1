"""Whether a part is small enough for the relaxation, and what bounds it before any work."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Ints
from ..problem.instance import Instance
from ..problem.objective import Objective
from ..problem.span import Windows
from ..problem.steps import ROUNDING
from ..running import memory

_SPREAD = 2  # the relaxation touches about twice the pairs that a good partition joins
_FEW_BYTES = 1e6  # to ask what memory is free would take a good part of so small a search
_GROWTH = 2  # of that number, by the time that the cuts have settled


def windows_of(instance: Instance) -> Windows:
    """The sets of nodes whose pairs a relaxation needs: each two ordered layers, or all."""
    objective = instance.objective
    if objective.span and not instance.needs_all_pairs:
        windows = Windows.of(objective.span)
        if windows.near(np.column_stack(objective.edges[:2])).all():  # a penalty can lie anywhere
            return windows
    return Windows.single(instance.size)


def pairs_needed(instance: Instance, labels: Ints) -> float:
    """About how many pairs will have a variable, judging by a good partition."""
    joined = windows_of(instance).joined_pairs(labels)
    return min(_SPREAD * joined + _given_pairs(instance), _near_pairs(instance))


def _near_pairs(instance: Instance) -> float:
    return windows_of(instance).joined_pairs(np.zeros(instance.size, np.int32))


def _given_pairs(instance: Instance) -> float:
    """Those that have a variable whatever the cuts."""
    objective, every = instance.objective, _near_pairs(instance)
    attracting, layers = len(objective.null.attracting), 1 + windows_of(instance).count // 2
    given = len(objective.neighbour) / 2 + attracting**2 / 2 / layers
    return every if instance.needs_all_pairs else min(given, every)


@dataclass(frozen=True, kw_only=True)
class SizeLimits:
    """Where the relaxation gives way to flows."""

    bytes_per_pair: float = 400  # with its share of the cuts, and the copies that a round makes
    quick_pairs: float = 1_000_000  # beyond this, flows come near the triangle LP's value sooner
    most_pairs: float = 4_000_000  # beyond this, a round outlasts the time that a signal allows
    anchored_strength: float = 2 / 3  # if some must be left out, the share that anchors must have
    most_nodes: int = 40_000  # the index of the pairs then takes 500 MB

    def bytes_needed(self, instance: Instance, pairs: float) -> float:
        """About how much memory a relaxation that needs so many pairs will take at its peak."""
        grown = min(_GROWTH * pairs, _near_pairs(instance))
        return self.bytes_per_pair * grown + instance.size**2 / 3

    def fits(self, instance: Instance, labels: Ints) -> bool:
        """Whether the relaxation, or all of it that matters, fits in memory and a round's time."""
        if instance.size > self.most_nodes or _given_pairs(instance) > self.most_pairs:
            return False
        pairs = pairs_needed(instance, labels)
        if pairs > self.most_pairs:
            strengths = np.sort(instance.objective.scale)[::-1]
            anchors = int(instance.size * self.most_pairs / pairs)
            if strengths[:anchors].sum() < self.anchored_strength * strengths.sum():
                return False
        needed = self.bytes_needed(instance, min(pairs, self.most_pairs))
        return needed < _FEW_BYTES or needed <= memory.available()

    def slowness(self, instance: Instance, labels: Ints) -> float:
        """The pairs that the relaxation needs, as a multiple of those with which it is quick."""
        return pairs_needed(instance, labels) / self.quick_pairs

    def flows_lead(self, instance: Instance, labels: Ints) -> bool:
        """Whether flows apply, and the relaxation would not fit or would start more slowly."""
        slow = self.slowness(instance, labels) > 1
        return instance.objective.unsigned and (slow or not self.fits(instance, labels))


def plain_bound(objective: Objective) -> float:
    """At least the sum of the pairs' positive costs, which is what no multipliers at all prove."""
    one, other, weight = objective.edges
    # The null terms that attract are counted apart, for every pair, as if no other repelled.
    push = objective.null.of_sign(1).between(one, other)
    attraction = objective.null.of_sign(-1).with_others().sum() / 2
    margin = ROUNDING * (objective.magnitude + objective.strength.sum())
    return float(np.maximum(weight - push, 0).sum() + attraction + margin)
