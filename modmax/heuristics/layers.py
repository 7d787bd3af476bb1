"""Searching a few consecutive layers at a time, with the others held.

A search of all layers at once gains in some and loses in others, and the more so the more there
are. Here each run of layers is judged alone.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ..base.arrays import Ints
from ..base.labels import by_size, lowest_members
from ..problem.instance import Instance
from ..problem.objective import Objective
from ..running.budget import Budget
from .local import TIE, alone
from .settings import HeuristicSettings

_PIECES = 4  # into which a long run is cut, so that the time grows little faster than the layers

Improve = Callable[[Instance, Ints], Ints]  # gives a partition that scores no less


def many_layers(instance: Instance, settings: HeuristicSettings) -> bool:
    """Whether `layer_by_layer` applies, and there is more than one run of layers."""
    span = instance.objective.span
    return bool(span and instance.freedom.splits and np.ptp(span.first) >= settings.run_layers[1])


def layer_by_layer(
    instance: Instance,
    labels: Ints,
    improve: Improve,
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings,
) -> Ints:
    """Pass over the layers while that gains."""

    def search(objective: Objective, labels: Ints, layers: range) -> Ints:
        long, start = len(layers) > _PIECES * settings.run_layers[1], layers.start
        shortest, longest = (1 + len(layers) // _PIECES,) * 2 if long else settings.run_layers
        while start < layers.stop and not budget.spent():
            length = rng.integers(1 if start == layers.start else shortest, longest + 1)
            run = range(start, min(start + int(length), layers.stop))
            groups = _groups(objective, labels, run)
            small, kept = objective.contract(groups), by_size(labels[lowest_members(groups)])
            found = search(small, kept, run) if long else improve(Instance.free(small), kept)
            labels, start = by_size(found)[groups], run.stop
        return labels

    objective, score = instance.penalised, instance.penalised.score(labels)
    assert objective.span
    layers = range(objective.span.first.min(), objective.span.last.max() + 1)
    for _ in range(settings.layer_passes):
        labels = search(objective, labels, layers)
        before, score = score, objective.score(labels)
        if score < before + TIE:
            break
    return labels


def _groups(objective: Objective, labels: Ints, run: range) -> Ints:
    """Each node of the run alone. What a community has before it is one, and what it has after.

    Those two are kept apart so that the communities on either side can be matched anew.
    """
    span, size = objective.span, objective.size
    assert span
    later = np.where(span.first >= run.stop, labels, size + alone(size))
    key = np.where(span.last < run.start, labels, size + later)
    return np.unique(key, return_inverse=True)[1].astype(np.int32)
