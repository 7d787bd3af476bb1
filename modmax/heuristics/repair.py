"""Turning any partition into one that obeys the constraints, at little loss."""

import numpy as np
from numpy.random import Generator

from ..base.arrays import Ints, kernel_seed, totals
from ..base.labels import by_size
from ..problem.instance import Instance
from ._moves import Mover

_MERGED_IN_PAIRS = 64  # surplus communities merged by best pair; the rest are dealt out


def repair(instance: Instance, labels: Ints, rng: Generator) -> Ints:
    """A partition near `labels` that the instance allows. An allowed one comes back as it is."""
    if instance.allows(labels):
        return labels
    labels = _merge_surplus(instance, by_size(labels))
    if not instance.separates(labels):
        mover = Mover(instance.penalised, labels, 1, instance.most, True, kernel_seed(rng))
        mover.move_nodes()
        labels = mover.labels()
    if not instance.separates(labels):
        labels = by_size(np.where(instance.colour >= 0, instance.colour, labels))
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
    objective = instance.objective
    inside = labels[objective.tail] == labels[objective.neighbour]
    hold = totals(objective.tail, objective.weight * inside, instance.size)
    loosest = np.argsort(hold * rng.uniform(0.5, 1.5, instance.size), kind="stable")
    firmest = np.empty(count, np.intp)
    firmest[labels[loosest]] = loosest  # the last one written stays, and keeps its community alive
    leaving = loosest[~np.isin(loosest, firmest)][: instance.fewest - count]
    labels = labels.copy()
    labels[leaving] = np.arange(count, instance.fewest)
    return labels
