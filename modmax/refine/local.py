"""Local search: Kernighan–Lin's moves of single nodes, and Leiden's moves of whole groups."""

import numpy as np
from numpy.random import Generator

from ..model.arrays import Ints, kernel_seed
from ..model.instance import Instance
from ..model.labels import components
from ..model.objective import Objective
from ..running.budget import Budget
from ._moves import Mover

TIE = 1e-13  # scores closer than this differ only by rounding
_EXACT_PASS_WORK = 3e7  # nodes × arcs up to which a textbook pass takes a fraction of a second
_PATIENCE = 200  # moves with no new best after which a quick pass rarely finds one
_CLUMP_NOISE = 0.5  # random discount on gains, so that repeated descents try different groups
_IDLE_DESCENTS = 8  # `multilevel` gives up after this many in a row gain nothing
_WORTHWHILE = 1e-7  # on large networks, smaller gains trickle in for a very long time


def kernighan_lin(
    instance: Instance, labels: Ints, rng: Generator, budget: Budget, *, textbook: bool = False
) -> Ints:
    """Move every node once, best move first, and keep the best partition met. Repeat while it gains.

    A `textbook` pass runs to its end and always takes the very best move, if the network is small.
    """
    objective = instance.penalised
    exact = textbook and objective.size * len(objective.neighbour) <= _EXACT_PASS_WORK
    mover = _mover(instance, objective, labels, rng)
    while mover.kernighan_lin(objective.size if exact else _PATIENCE, exact) > TIE:
        if budget.spent():
            break
    return mover.labels()


def descend(instance: Instance, labels: Ints, rng: Generator) -> Ints:
    """One iteration of Leiden (Traag, Waltman and van Eck): move nodes, clump them, move clumps."""
    level, place = instance.penalised, np.arange(instance.size, dtype=np.int32)
    while True:
        mover = _mover(instance, level, labels, rng)
        mover.settle()
        labels = mover.labels()
        if mover.communities() == level.size:
            return labels[place]
        clumps = Mover(level, alone(level.size), 1, level.size, False, kernel_seed(rng))
        clumps.clump(labels, _CLUMP_NOISE)
        groups = clumps.labels() if clumps.communities() < 0.95 * level.size else labels
        level, place = level.contract(groups), groups[place]
        labels, finer = np.empty(level.size, np.int32), labels
        labels[groups] = finer


def leiden(instance: Instance, labels: Ints, rng: Generator, budget: Budget, limit: int) -> Ints:
    """Descend until that gains nothing, at most `limit` times."""
    score = instance.penalised.score(labels)
    for _ in range(limit):
        labels = descend(instance, labels, rng)
        before, score = score, instance.penalised.score(labels)
        if score <= before + TIE or budget.spent():
            break
    return labels


def multilevel(instance: Instance, labels: Ints, rng: Generator, budget: Budget) -> Ints:
    """Alternate Kernighan–Lin with moves of whole groups until neither gains."""
    labels = kernighan_lin(instance, labels, rng, budget, textbook=True)
    score, idle = instance.objective.score(labels), 0
    while idle < _IDLE_DESCENTS and not budget.spent():
        labels = kernighan_lin(instance, descend(instance, labels, rng), rng, budget)
        before, score = score, instance.objective.score(labels)
        idle = 0 if score > before + _WORTHWHILE else idle + 1
    return labels


def connected(instance: Instance, labels: Ints) -> Ints:
    """Split the communities that are not connected, where that is allowed and cannot lose."""
    if instance.counted or not instance.objective.unsigned:
        return labels
    one, other, _ = instance.objective.edges
    inside = labels[one] == labels[other]
    return components(instance.size, one[inside], other[inside])


def alone(size: int) -> Ints:
    """The partition with every node in its own community."""
    return np.arange(size, dtype=np.int32)


def _mover(instance: Instance, level: Objective, labels: Ints, rng: Generator) -> Mover:
    look_afar = instance.counted or len(instance.objective.attracting) > 0
    return Mover(level, labels, instance.fewest, instance.most, look_afar, kernel_seed(rng))
