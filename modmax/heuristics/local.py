"""Local search: Kernighan–Lin's moves of single nodes, and Leiden's moves of whole groups."""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np
from numpy.random import Generator

from ..base.arrays import Ints, kernel_seed
from ..base.labels import by_size, components
from ..problem.instance import Instance
from ..problem.objective import Objective
from ..problem.sizes import Sizes
from ..running.budget import Budget
from ._moves import Mover
from .settings import DEFAULTS, HeuristicSettings

TIE = 1e-13  # scores closer than this differ only by rounding

_SLICE = 1_000_000  # arcs read between two looks at the budget, in about a tenth of a second
_HURRIED_ARCS = 3 * _SLICE  # up to which a descent is finished in haste when the budget ends


def kernighan_lin(
    instance: Instance,
    labels: Ints,
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings = DEFAULTS,
    *,
    textbook: bool = False,
) -> Ints:
    """Move every node once, best move first, and keep the best partition met, while that gains.

    A `textbook` pass runs to its end and always takes the very best move, if the network is small.
    """
    objective = instance.penalised
    exact = textbook and objective.size * _arcs(objective) <= settings.textbook_size
    mover = _mover(instance, objective, instance.sizes, labels, rng)
    patience = objective.size if exact else settings.patience
    enough = TIE if exact else settings.least_gain * objective.scale.sum()
    for turn in count():
        gain = mover.kernighan_lin(patience, exact)
        if turn < settings.chain_passes:
            gain += _eject(mover, instance.sizes, budget)
        if gain <= enough or budget.spent():
            break
    return mover.labels()


def descend(
    instance: Instance,
    labels: Ints,
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings = DEFAULTS,
) -> Ints:
    """One iteration of Leiden (Traag, Waltman and van Eck): move, refine, aggregate, repeat.

    Once the budget has ended, a large level gets only a slice of moves, and no refinement.
    """
    level, place = instance.penalised, np.arange(instance.size, dtype=np.int32)
    sizes = instance.sizes
    while True:
        mover = _mover(instance, level, sizes, labels, rng)
        hurried = False
        while not (mover.move_nodes(_SLICE) or (hurried := budget.spent())):
            pass
        if not hurried:
            _eject(mover, sizes, budget)
        groups = labels = mover.labels()
        if mover.communities() == level.size or (hurried and _arcs(level) > _HURRIED_ARCS):
            return labels[place]
        if not hurried:
            refined = Mover(level, alone(level.size), 1, level.size, False, kernel_seed(rng))
            refined.refine(labels, settings.refinement_noise)
            if refined.communities() < settings.most_refined * level.size:
                groups = refined.labels()
        level, place = level.contract(groups), groups[place]
        sizes = sizes and sizes.contract(groups)
        labels, finer = np.empty(level.size, np.int32), labels
        labels[groups] = finer


def leiden(
    instance: Instance,
    labels: Ints,
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings = DEFAULTS,
) -> Ints:
    """Descend until that gains nothing, or for a few iterations."""
    score = instance.penalised.score(labels)
    for _ in range(settings.iterations):
        labels = descend(instance, labels, rng, budget, settings)
        before, score = score, instance.penalised.score(labels)
        if score <= before + TIE or budget.spent():
            break
    return labels


def multilevel(
    instance: Instance,
    labels: Ints,
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings = DEFAULTS,
) -> Iterator[Ints]:
    """Alternate Kernighan–Lin with moves of whole groups, and yield each local optimum met.

    When neither gains and it is cheap, go on to dissolve one community at a time and let its nodes
    regroup, which gets out of optima that no move of one group does.
    """
    arcs = _arcs(instance.objective)
    cheap = instance.freedom.splits and arcs <= settings.dissolving_arcs
    labels = kernighan_lin(instance, labels, rng, budget, settings, textbook=True)
    yield labels
    score, idle = instance.penalised.score(labels), 0
    for _ in range(max(settings.round_arcs // arcs, settings.fewest_rounds)):
        if idle == settings.idle_rounds + cheap * settings.idle_dissolvings or budget.spent():
            break
        start = labels if idle < settings.idle_rounds else _dissolve_one(labels, rng)
        found = leiden(instance, start, rng, budget, settings)
        found = kernighan_lin(instance, found, rng, budget, settings)
        yield found
        gain = instance.penalised.score(found) - score
        if gain > 0:
            labels, score = found, score + gain
        idle = 0 if gain > settings.least_gain else idle + 1


def connected(instance: Instance, labels: Ints) -> Ints:
    """Split the communities that are not connected, where that is allowed and cannot lose."""
    if not (instance.freedom.splits and instance.objective.unsigned):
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


def _eject(mover: Mover, sizes: Sizes | None, budget: Budget) -> float:
    """The gain of ejection chains, which only hard limits on size need."""
    return mover.eject(budget.spent) if sizes and sizes.price == math.inf else 0.0


def _mover(
    instance: Instance, level: Objective, sizes: Sizes | None, labels: Ints, rng: Generator
) -> Mover:
    scan_all = not instance.freedom.splits or len(instance.objective.null.attracting) > 0
    return Mover(level, labels, instance.fewest, instance.most, scan_all, kernel_seed(rng), sizes)
