"""A pool of good partitions, improved by searching the network of what several agree on."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator, default_rng

from ..model.arrays import Ints, kernel_seed
from ..model.instance import Instance
from ..running.budget import Budget
from .local import alone, connected, descend, kernighan_lin, leiden
from .ranking import Ranking
from .repair import repair

_SIZE = 16  # enough for variety, and few enough that a large network's pool fills in time
_NEWCOMERS = 0.25  # share of children with a fresh parent, which keeps the pool varied
_ROUGH_TRIES = 20  # for each partition that is to be kept
_TRIES = 3  # searches of the contracted network for each child


def offspring_work(instance: Instance) -> float:
    """Roughly the seconds that breeding one partition takes."""
    return 1.5e-3 + 1e-6 * (instance.size + len(instance.objective.neighbour))


def polish(instance: Instance, labels: Ints, rng: Generator, budget: Budget) -> Ints:
    """A partition that the instance allows, by local search from any labels."""
    labels = leiden(instance, repair(instance, labels, rng), rng, budget)
    return connected(instance, kernighan_lin(instance, labels, rng, budget))


def fresh(instance: Instance, rng: Generator, budget: Budget) -> Ints:
    """A good partition from nothing."""
    labels = alone(instance.size)
    if instance.counted:
        unlimited = replace(instance, fewest=1, most=instance.size, counted=False)
        labels = leiden(unlimited, labels, rng, budget, 1)
    return polish(instance, labels, rng, budget)


def crossover(instance: Instance, parents: Sequence[Ints], rng: Generator, budget: Budget) -> Ints:
    """Search the network whose nodes are the groups on which all parents agree."""
    groups = parents[0]
    for parent in parents[1:]:
        pairs = groups.astype(np.int64) * instance.size + parent
        groups = np.unique(pairs, return_inverse=True)[1].astype(np.int32)
    small = Instance.free(instance.penalised.contract(groups))
    tries = [leiden(small, alone(small.size), rng, budget) for _ in range(_TRIES)]
    best = kernighan_lin(small, max(tries, key=small.objective.score), rng, budget)
    return polish(instance, best[groups], rng, budget)


def _breed(
    parents: list[Ints], newcomer: bool, seed: int, budget: Budget, instance: Instance
) -> Ints | None:
    if budget.spent():
        return None
    rng = default_rng(seed)
    if newcomer:
        parents = [*parents, fresh(instance, rng, budget)]
    if len(parents) == 1 or budget.spent():
        return parents[-1]
    return crossover(instance, parents, rng, budget)


class Pool:
    """Good partitions, and tasks that breed better ones from them. It is never empty."""

    def __init__(
        self, instance: Instance, starts: Sequence[Ints], keep: int, rng: Generator, budget: Budget
    ) -> None:
        self.ranking = Ranking(instance.objective, max(_SIZE, keep))
        self.bred = 0  # children asked for
        self.bred_at_best = 0  # and how many had been when the best last improved
        self._instance, self._rng, self._budget = instance, rng, budget
        for labels in starts:
            self.add(connected(instance, labels))
        if not (self.ranking.partitions and budget.spent()):
            self.add(fresh(instance, rng, budget))

    def add(self, labels: Ints | None) -> None:
        """Take in a partition that the instance allows."""
        if labels is not None and self.ranking.add(labels):
            self.bred_at_best = self.bred

    def fill(self, keep: int) -> None:
        """Add runners-up from short searches, where all thorough ones end at the same partition."""
        instance, rng = self._instance, self._rng
        for _ in range(_ROUGH_TRIES * keep if len(self.ranking.partitions) < keep else 0):
            if self._budget.spent():
                break
            start = repair(instance, alone(instance.size), rng)
            self.add(connected(instance, descend(instance, start, rng)))

    def offspring(self, count: int) -> list[Callable[[Instance], Ints | None]]:
        """Tasks that each make one more partition, unless the budget ends before they start."""
        return [self._child() for _ in range(count)]

    def _child(self) -> Callable[[Instance], Ints | None]:
        rng, members = self._rng, self.ranking.partitions
        self.bred += 1
        filling = self.bred < _SIZE
        newcomer = filling or len(members) < 2 or rng.random() < _NEWCOMERS
        wanted = int(not filling) if newcomer else int(rng.integers(2, 5))
        parents = [members[i] for i in rng.permutation(len(members))[:wanted]]
        return partial(_breed, parents, newcomer, kernel_seed(rng), self._budget)
