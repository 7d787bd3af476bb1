"""Simulated annealing of a few neighbouring communities at a time.

Where communities are weak, greedy moves end far below the optimum, and slow cooling does not.
"""

import numpy as np
from numpy.random import Generator

from ..base.arrays import Ints, kernel_seed, totals
from ..base.labels import by_size
from ..problem.instance import Instance
from ..problem.objective import Objective
from ..running.budget import Budget
from ..running.work import Work, annealing_sweep_work, region_work
from ._anneal import MOST_LABELS, sweep
from .settings import DEFAULTS, HeuristicSettings

_SLICE: Work = 0.05  # between two looks at the budget
_QUENCH = np.full(3, 1e-6)  # sweeps that take only the moves which gain


def anneal(
    instance: Instance,
    labels: Ints,
    work: Work,
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings = DEFAULTS,
) -> Ints:
    """Labels that differ from these in some regions. They may score less, or break constraints.

    The first region's outcome is always kept, and a later one if it loses nothing.
    """
    objective, first = instance.penalised, True
    while work > 0 and not budget.spent():
        labels = by_size(labels)
        nodes = _region(instance.objective, labels, rng, settings)
        region, before = objective.restrict(nodes), by_size(labels[nodes])
        used = int(before.max()) + 1
        allowed = instance.most - int(labels.max()) - 1 + used
        count = min(used + settings.spare_labels, MOST_LABELS, max(allowed, used))
        price = annealing_sweep_work(region.size, len(region.neighbour))
        fewest, most = settings.sweeps
        sweeps = int(min(fewest * (most / fewest) ** rng.random(), 1 + work / price))
        schedule = np.geomspace(rng.uniform(*settings.hottest), settings.coldest, sweeps)
        schedule = np.append(schedule, _QUENCH)
        after, scale = before.copy(), _typical_length(region)
        slices = min(1 + int(sweeps * price / _SLICE), sweeps)
        for temperatures in np.array_split(schedule, slices):
            if not budget.spent():
                sweep(region, scale, after, count, temperatures, kernel_seed(rng))
        if first or region.score(after) >= region.score(before):
            labels[nodes] = after + instance.size
        work -= sweeps * price + region_work(objective.size, len(objective.neighbour))
        first = False
    return by_size(labels)


def _region(
    objective: Objective, labels: Ints, rng: Generator, settings: HeuristicSettings
) -> Ints:
    """The nodes of a random node's community, and of others drawn by their weight to those so far.

    A partition with few communities is one region.
    """
    fewest, most = settings.region_communities
    if labels.max() < most:
        return np.arange(objective.size, dtype=np.int32)
    between = objective.contract(labels)
    chosen, pull = [int(rng.choice(labels))], np.zeros(between.size)
    for _ in range(rng.integers(fewest, most + 1) - 1):
        arcs = slice(between.start[chosen[-1]], between.start[chosen[-1] + 1])
        pull[between.neighbour[arcs]] += np.abs(between.weight[arcs])
        pull[chosen] = 0
        if not pull.any():
            break
        chosen.append(int((pull / rng.exponential(size=between.size)).argmax()))
    return np.flatnonzero(np.isin(labels, chosen)).astype(np.int32)


def _typical_length(objective: Objective) -> float:
    """The mean Euclidean length of the nodes' positive weights, which is how much gains vary.

    Negative weights count only if there are no others, since huge ones often stand for "never".
    """
    weight = np.maximum(objective.weight, 0) if (objective.weight > 0).any() else objective.weight
    lengths = np.sqrt(totals(objective.tail, weight**2, objective.size))
    return max(float(lengths.mean()), 1e-12)  # a region may have no edge
