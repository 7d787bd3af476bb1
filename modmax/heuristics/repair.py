"""Turning any partition into one that obeys the constraints, at little loss."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ..base.arrays import Floats, Ints, kernel_seed, totals
from ..base.labels import by_size
from ..problem.instance import Instance
from ..problem.packing import even_out
from ..problem.sizes import Sizes
from ..running.budget import Budget
from ._moves import Mover
from .local import descend
from .settings import DEFAULTS, HeuristicSettings

_MERGED_IN_PAIRS = 64  # surplus communities merged by best pair; the rest are dealt out


def repair(
    instance: Instance,
    labels: Ints,
    rng: Generator,
    budget: Budget | None = None,
    settings: HeuristicSettings = DEFAULTS,
) -> Ints:
    """A partition near `labels` that the instance allows. An allowed one comes back as it is."""
    if instance.allows(labels):
        return labels
    labels, sizes, budget = by_size(labels), instance.sizes, budget or Budget()
    if not sizes:
        return _count_and_separate(instance, labels, rng)
    labels = squeeze(instance, labels, rng, budget, settings)
    if (gathered := _gather_scraps(sizes, labels)).max() < labels.max():
        labels = squeeze(instance, gathered, rng, budget, settings)
    if not instance.allows(labels):
        instance = replace(instance, fewest=max(instance.fewest, sizes.counts[0]), counted=True)
        if not replace(instance, sizes=None).allows(labels):
            labels = _count_and_separate(instance, by_size(labels), rng)
            labels = squeeze(instance, labels, rng, budget, settings)
        labels = _deal(instance, sizes, by_size(labels), rng)
    return labels if instance.allows(labels) else by_size(instance.colour)


def squeeze(
    instance: Instance, labels: Ints, rng: Generator, budget: Budget, settings: HeuristicSettings
) -> Ints:
    """Search while the price of breaking a limit on size rises. Some misfit may be left.

    The nodes and groups that lose least then give way first, and a surplus spreads from one full
    community to the next. The number of communities gets no further from its range.
    """
    if not (sizes := instance.sizes) or not (misfit := sizes.misfit(labels)):
        return labels
    count, objective = int(labels.max()) + 1, instance.objective
    loose = replace(instance, fewest=min(instance.fewest, count), most=max(instance.most, count))
    stake = objective.scale * objective.stiffness  # about the most that a node's move can lose
    price = 10 ** rng.uniform(*settings.first_price) * stake.sum() / sizes.of.sum() / misfit
    highest = settings.price_growth * stake.max()
    while sizes.misfit(labels) and price < highest and not budget.spent():
        priced = replace(loose, sizes=replace(sizes, price=price))
        labels = descend(priced, labels, rng, budget, settings)
        price *= settings.price_growth
    return labels


def _gather_scraps(sizes: Sizes, labels: Ints) -> Ints:
    """Put together the communities under half the least size, which a price only makes smaller."""
    loads = sizes.loads(labels)
    scraps = np.where(2 * loads <= sizes.least, loads, 0)
    gathered = -1 - (np.cumsum(scraps) - scraps) // sizes.least
    return by_size(np.where(scraps[labels], gathered[labels], labels))


def _deal(instance: Instance, sizes: Sizes, labels: Ints, rng: Generator) -> Ints:
    """Take loosely held nodes from communities that have too many, and give them to the others.

    That meets the limits on size if no node is held to others or apart from them.
    """
    loads = sizes.loads(labels)
    surplus, movable = loads - even_out(loads, sizes), sizes.of == 1
    movable[instance.apart] = False
    nodes = np.flatnonzero(movable)
    nodes = nodes[np.lexsort((_hold(instance, labels, rng)[nodes], labels[nodes]))]
    own = labels[nodes]
    leaving = nodes[np.arange(len(nodes)) - np.searchsorted(own, own) < surplus[own]]
    labels[leaving] = np.repeat(np.arange(len(loads)), np.maximum(-surplus, 0))[: len(leaving)]
    return labels


def _count_and_separate(instance: Instance, labels: Ints, rng: Generator) -> Ints:
    """Meet all constraints but those on size, from communities that are numbered by size."""
    labels = _merge_surplus(instance, labels)
    if not instance.separates(labels):
        mover = Mover(instance.penalised, labels, 1, instance.most, True, kernel_seed(rng))
        mover.move_nodes()
        labels = mover.labels()
    if not instance.separates(labels):
        labels[instance.apart] = instance.colour[instance.apart]
        labels = by_size(labels)
    return _split_off(instance, labels, rng)


def _merge_surplus(instance: Instance, labels: Ints) -> Ints:
    """Merge communities, numbered by size, until there are at most `most`."""
    labels = labels % np.int32(instance.most + _MERGED_IN_PAIRS)
    count = int(labels.max()) + 1
    if count <= instance.most:
        return labels
    # Only the smallest communities take part, so that the table stays small.
    small = np.arange(max(0, count - 2 * _MERGED_IN_PAIRS), count, dtype=np.int32)
    gain = instance.penalised.contract(labels).restrict(small).dense()
    np.fill_diagonal(gain, -np.inf)
    merged = np.arange(count)
    for _ in range(count - instance.most):
        stays, goes = divmod(int(gain.argmax()), len(small))
        gain[stays] = gain[:, stays] = gain[stays] + gain[goes]
        gain[goes] = gain[:, goes] = -np.inf
        merged[merged == small[goes]] = small[stays]
    return by_size(merged[labels])


def _split_off(instance: Instance, labels: Ints, rng: Generator) -> Ints:
    """Set loosely held nodes alone until there are `fewest` communities."""
    count = int(labels.max()) + 1
    if count >= instance.fewest:
        return labels
    loosest = np.argsort(_hold(instance, labels, rng), kind="stable")
    firmest = np.empty(count, np.intp)
    firmest[labels[loosest]] = loosest  # the last one written stays, and keeps its community alive
    leaving = loosest[~np.isin(loosest, firmest)][: instance.fewest - count]
    labels = labels.copy()
    labels[leaving] = np.arange(count, instance.fewest)
    return labels


def _hold(instance: Instance, labels: Ints, rng: Generator) -> Floats:
    """The weight from each node to its community, with some noise."""
    objective = instance.objective
    inside = labels[objective.tail] == labels[objective.neighbour]
    hold = totals(objective.tail, objective.weight * inside, instance.size)
    return hold * rng.uniform(0.5, 1.5, instance.size)
