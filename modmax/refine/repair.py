"""Turning any partition into one that obeys the constraints, at little loss."""

import numpy as np
from numpy.random import Generator

from ..model.arrays import Ints, kernel_seed, totals
from ..model.instance import Instance
from ..model.labels import by_size
from ._moves import Mover

_MERGED_IN_PAIRS = 64  # up to this many surplus communities are merged by best pair


def repair(instance: Instance, labels: Ints, rng: Generator) -> Ints:
    """A partition near `labels` that the instance allows. One that it allows comes back as it is."""
    if instance.allows(labels):
        return labels
    labels = _merge_surplus(instance, by_size(labels))
    if not instance.separates(labels):
        mover = Mover(instance.penalised, labels, 1, instance.most, True, kernel_seed(rng))
        mover.settle()
        labels = mover.labels()
    if not instance.separates(labels):
        labels = by_size(np.where(instance.colour >= 0, instance.colour, labels))
    return _split_off(instance, labels, rng)


def _merge_surplus(instance: Instance, labels: Ints) -> Ints:
    """Merge communities, numbered by size, until there are at most `most`."""
    crowd = instance.most + _MERGED_IN_PAIRS
    if labels.max() >= crowd:
        labels = np.where(labels < crowd, labels, labels % np.int32(crowd))
    while (count := int(labels.max()) + 1) > instance.most:
        merged = instance.penalised.contract(labels)
        # Only the smallest communities are considered, so that the table stays small.
        small = np.arange(max(0, count - 2 * _MERGED_IN_PAIRS), count, dtype=np.int32)
        gain = merged.restrict(small).dense()
        np.fill_diagonal(gain, -np.inf)
        stays, goes = small[list(np.unravel_index(gain.argmax(), gain.shape))]
        labels = by_size(np.where(labels == goes, stays, labels))
    return labels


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
