"""Local searches for partitions that split cores, which any thread or Dask worker can do."""

from dataclasses import replace

import numpy as np
from numpy.random import default_rng

from ...base.arrays import Ints
from ...heuristics.pool import crossover, fresh, polish
from ...problem.instance import Instance
from ...running.budget import Budget


def search_from(start: Ints, afresh: bool, seed: int, budget: Budget, instance: Instance) -> Ints:
    """A local optimum near a partition, or what crossing that with a new one gives."""
    if budget.spent():
        return start
    rng = default_rng(seed)
    if afresh:
        return crossover(instance, [start, fresh(instance, rng, budget)], rng, budget)
    return polish(instance, start, rng, budget)


def search_apart(
    pair: tuple[int, int], starts: list[Ints], seed: int, budget: Budget, instance: Instance
) -> list[Ints]:
    """Good partitions that part two nodes, if the constraints let them."""
    if budget.spent():
        return []
    objective, rng = instance.objective, default_rng(seed)
    parted = objective.with_penalty(np.array([pair], np.int32), 2 * objective.magnitude + 1e-6)
    instance = replace(instance, objective=parted)
    found = [polish(instance, start, rng, budget) for start in starts]
    return [*found, crossover(instance, found, rng, budget)]
