"""Local search: Kernighan–Lin's moves of single nodes, and Leiden's moves of whole groups."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ..model.arrays import Ints, kernel_seed
from ..model.instance import Instance
from ..model.labels import by_size, components
from ..model.objective import Objective
from ..running.budget import Budget
from ._moves import Mover

TIE = 1e-13  # scores closer than this differ only by rounding
_EXACT_PASS_WORK = 3e7  # nodes × arcs up to which a textbook pass takes a fraction of a second
_PATIENCE = 200  # moves with no new best after which a quick pass rarely finds one
_CLUMP_NOISE = 0.5  # random discount on gains, so that repeated descents try different groups
_FEW_CLUMPS = 0.95  # share of the nodes above which clumps would make levels shrink too slowly
_DESCENTS = 4  # later ones gain too little to be worth their time in a pool
_IDLE_DESCENTS, _IDLE_DISSOLVINGS = 4, 20  # rounds in a row with no gain, after which few gain
_ROUND_WORK, _FEWEST_ROUNDS = 5_000_000, 10  # rounds × arcs: long chains gain a little for ever
_DISSOLVING_ARCS = 60_000  # up to here all those rounds take about a second
_WORTHWHILE = 1e-7  # on large networks, smaller gains trickle in for a very long time


def kernighan_lin(
    instance: Instance, labels: Ints, rng: Generator, budget: Budget, *, textbook: bool = False
) -> Ints:
    """Move every node once, best move first, and keep the best partition met, while that gains.

    A `textbook` pass runs to its end and always takes the very best move, if the network is small.
    """
    objective = instance.penalised
    exact = textbook and objective.size * _arcs(objective) <= _EXACT_PASS_WORK
    mover = _mover(instance, objective, labels, rng)
    patience = objective.size if exact else _PATIENCE
    enough = TIE if exact else _WORTHWHILE * objective.scale.sum()
    while mover.kernighan_lin(patience, exact) > enough:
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
        groups = clumps.labels() if clumps.communities() < _FEW_CLUMPS * level.size else labels
        level, place = level.contract(groups), groups[place]
        labels, finer = np.empty(level.size, np.int32), labels
        labels[groups] = finer


def leiden(
    instance: Instance, labels: Ints, rng: Generator, budget: Budget, limit: int = _DESCENTS
) -> Ints:
    """Descend until that gains nothing, at most `limit` times."""
    score = instance.penalised.score(labels)
    for _ in range(limit):
        labels = descend(instance, labels, rng)
        before, score = score, instance.penalised.score(labels)
        if score <= before + TIE or budget.spent():
            break
    return labels


def multilevel(instance: Instance, labels: Ints, rng: Generator, budget: Budget) -> Iterator[Ints]:
    """Alternate Kernighan–Lin with moves of whole groups, and yield each local optimum met.

    When neither gains and it is cheap, go on to dissolve one community at a time and let its nodes
    regroup, which gets out of optima that no move of one group does.
    """
    arcs = _arcs(instance.objective)
    cheap = not instance.counted and arcs <= _DISSOLVING_ARCS
    labels = kernighan_lin(instance, labels, rng, budget, textbook=True)
    yield labels
    score, idle = instance.penalised.score(labels), 0
    for _ in range(max(_ROUND_WORK // arcs, _FEWEST_ROUNDS)):
        if idle == _IDLE_DESCENTS + cheap * _IDLE_DISSOLVINGS or budget.spent():
            break
        start = labels if idle < _IDLE_DESCENTS else _dissolve_one(labels, rng)
        found = kernighan_lin(instance, leiden(instance, start, rng, budget), rng, budget)
        yield found
        gain = instance.penalised.score(found) - score
        if gain > 0:
            labels, score = found, score + gain
        idle = 0 if gain > _WORTHWHILE else idle + 1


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


def _dissolve_one(labels: Ints, rng: Generator) -> Ints:
    """Set alone every member of a random node's community."""
    return by_size(np.where(labels == rng.choice(labels), -1 - alone(len(labels)), labels))


def _arcs(objective: Objective) -> int:
    """The work of looking at every node, which counts as one more arc even if it has none."""
    return len(objective.neighbour) + objective.size


def _mover(instance: Instance, level: Objective, labels: Ints, rng: Generator) -> Mover:
    look_afar = instance.counted or len(instance.objective.attracting) > 0
    return Mover(level, labels, instance.fewest, instance.most, look_afar, kernel_seed(rng))
