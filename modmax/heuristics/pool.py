"""A population of good partitions, improved by crossover: a memetic algorithm."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator, default_rng

from ..base.arrays import Ints, kernel_seed
from ..problem.instance import Instance
from ..running.budget import Budget
from ..running.work import Work, crossover_work
from .annealing import anneal
from .layers import layer_by_layer, many_layers
from .local import alone, connected, descend, kernighan_lin, leiden
from .population import Population
from .ranking import Ranking
from .repair import repair, squeeze
from .settings import DEFAULTS, HeuristicSettings


def offspring_work(instance: Instance, settings: HeuristicSettings = DEFAULTS) -> Work:
    """The mean work of one of the pool's offspring."""
    layered = many_layers(instance, settings) * settings.layered_share * settings.layer_passes
    annealed = _annealed_share(instance, settings) * _annealing_work(instance, settings)
    return (1 + layered) * _crossover_work(instance) + annealed


def polish(
    instance: Instance,
    labels: Ints,
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings = DEFAULTS,
) -> Ints:
    """A partition that the instance allows, by local search from any labels."""
    labels = repair(instance, labels, rng, budget, settings)
    if not settings.local_search:
        return labels
    labels = leiden(instance, labels, rng, budget, settings)
    if not budget.stopped:
        labels = kernighan_lin(instance, labels, rng, budget, settings)
    return connected(instance, labels)


def fresh(
    instance: Instance, rng: Generator, budget: Budget, settings: HeuristicSettings = DEFAULTS
) -> Ints:
    """A good partition from nothing."""
    labels = alone(instance.size)
    if (instance.sizes or instance.counted) and settings.local_search:
        labels = descend(_loosened(instance, rng), labels, rng, budget, settings)
    return polish(instance, labels, rng, budget, settings)


def crossover(
    instance: Instance,
    parents: Sequence[Ints],
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings = DEFAULTS,
) -> Ints:
    """Search the aggregate network, whose nodes are the groups on which all parents agree."""
    if not settings.local_search:
        return repair(instance, max(parents, key=instance.penalised.score), rng)
    groups = parents[0]
    for parent in parents[1:]:
        pairs = groups.astype(np.int64) * instance.size + parent
        groups = np.unique(pairs, return_inverse=True)[1].astype(np.int32)
    aggregate, sizes = Instance.free(instance.penalised.contract(groups)), instance.sizes
    aggregate = replace(aggregate, sizes=sizes and sizes.contract(groups))
    tries: list[Ints] = []
    while not tries or (len(tries) < settings.crossover_tries and not budget.stopped):
        labels = leiden(_loosened(aggregate, rng), alone(aggregate.size), rng, budget, settings)
        tries.append(squeeze(aggregate, labels, rng, budget, settings))
    best = max(tries, key=lambda each: (aggregate.allows(each), aggregate.objective.score(each)))
    if aggregate.allows(best):
        best = kernighan_lin(aggregate, best, rng, budget, settings)
    return polish(instance, best[groups], rng, budget, settings)


def _loosened(instance: Instance, rng: Generator) -> Instance:
    """An instance that allows every node alone. Half the time it keeps a largest size."""
    sizes = instance.sizes if instance.sizes and rng.random() < 0.5 else None
    return replace(Instance.free(instance.penalised), sizes=sizes and replace(sizes, least=1))


class Pool:
    """A population of partitions, and tasks that make offspring from them. It is never empty."""

    def __init__(
        self,
        instance: Instance,
        starts: Sequence[Ints],
        keep: int,
        rng: Generator,
        budget: Budget,
        settings: HeuristicSettings = DEFAULTS,
    ) -> None:
        self.ranking = Ranking(instance.objective, max(settings.population, keep))
        self._population = Population(instance.objective, settings.population)
        self.made = 0  # offspring asked for
        self.made_at_best = 0  # and how many had been when the best last improved
        self._instance, self._rng, self._budget, self._settings = instance, rng, budget, settings
        for labels in starts:
            self.add(connected(instance, labels))
        if not (self.ranking.partitions and budget.spent()):
            self.add(fresh(instance, rng, budget, settings))
        work = _crossover_work(instance)
        self._slow = work > settings.slow_crossover
        self._layered = many_layers(instance, settings)
        operator = _relayered if self._layered else _with_quick_parents
        openings = 1 if self._layered else settings.most_openings
        for _ in range(self._slow * min(int(settings.opening_work / work), openings)):
            best = self.ranking.partitions[:1]
            self.add(_apply(operator, best, kernel_seed(rng), budget, settings, instance))

    def add(self, labels: Ints | None) -> None:
        """Take in a partition that the instance allows."""
        if labels is None:
            return
        self._population.add(labels)
        if self.ranking.add(labels):
            self.made_at_best = self.made

    def fill(self, keep: int) -> None:
        """Add runners-up from short searches, where all thorough ones end at the same partition."""
        instance, rng, settings = self._instance, self._rng, self._settings
        wanted = settings.local_search and len(self.ranking.partitions) < keep
        for _ in range(settings.runner_up_tries * keep if wanted else 0):
            if self._budget.spent():
                break
            start = repair(instance, alone(instance.size), rng, self._budget, settings)
            self.add(connected(instance, descend(instance, start, rng, self._budget, settings)))

    def offspring(self, count: int) -> list[Callable[[Instance], Ints | None]]:
        """Tasks that each make one more partition, unless the budget ends before they start."""
        return [self._task() for _ in range(count)]

    def _task(self) -> Callable[[Instance], Ints | None]:
        rng, settings, population = self._rng, self._settings, self._population.partitions
        self.made += 1
        draw, annealed = rng.random(), _annealed_share(self._instance, settings)
        best = self.ranking.partitions[:1]
        operator: _Operator
        if self._layered and rng.random() < settings.layered_share:
            operator, wanted, population = _relayered, 1, best if draw < 0.5 else population
        elif self._slow and self.made < settings.population and self.made % 4:
            operator, wanted, population = _with_quick_parents, 1, best
        elif draw < annealed:
            operator, wanted = _annealed, 1
        elif self.made < settings.population:
            operator, wanted = _with_fresh_parent, 0
        elif draw < annealed + settings.fresh_share or len(population) < 2:
            operator, wanted = _with_fresh_parent, 1
        else:
            operator, wanted = crossover, int(rng.integers(2, settings.most_parents + 1))
        parents = [population[i] for i in rng.permutation(len(population))[:wanted]]
        return partial(_apply, operator, parents, kernel_seed(rng), self._budget, settings)


_Operator = Callable[[Instance, Sequence[Ints], Generator, Budget, HeuristicSettings], Ints]


def _apply(
    operator: _Operator,
    parents: list[Ints],
    seed: int,
    budget: Budget,
    settings: HeuristicSettings,
    instance: Instance,
) -> Ints | None:
    if budget.spent() or not settings.local_search:
        return None
    return operator(instance, parents, default_rng(seed), budget, settings)


def _with_fresh_parent(
    instance: Instance,
    parents: Sequence[Ints],
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings,
) -> Ints:
    if rng.random() < settings.random_start_share:
        start = rng.integers(min(settings.random_labels, instance.size), size=instance.size)
        labels = polish(instance, start.astype(np.int32), rng, budget, settings)
    else:
        labels = fresh(instance, rng, budget, settings)
    if not parents or budget.spent():
        return labels
    return crossover(instance, [*parents, labels], rng, budget, settings)


def _with_quick_parents(
    instance: Instance,
    parents: Sequence[Ints],
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings,
) -> Ints:
    """Cross with single descents, which soon show which of a parent's groups are in doubt."""
    quick = []
    for _ in range(settings.quick_parents):
        quick.append(descend(_loosened(instance, rng), alone(instance.size), rng, budget, settings))
        if budget.spent():
            return parents[0]
    return crossover(instance, [*parents, *quick], rng, budget, settings)


def _relayered(
    instance: Instance,
    parents: Sequence[Ints],
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings,
) -> Ints:
    def improve(run: Instance, kept: Ints) -> Ints:
        found = [fresh(run, rng, budget, settings), kept]
        if rng.random() < 0.5:
            found.insert(0, crossover(run, found, rng, budget, settings))
        return max(found, key=run.objective.score)

    labels = layer_by_layer(instance, parents[0], improve, rng, budget, settings)
    return polish(instance, labels, rng, budget, settings)


def _annealed(
    instance: Instance,
    parents: Sequence[Ints],
    rng: Generator,
    budget: Budget,
    settings: HeuristicSettings,
) -> Ints:
    work = _annealing_work(instance, settings)
    labels = anneal(instance, parents[0], work, rng, budget, settings)
    return polish(instance, labels, rng, budget, settings)


def _crossover_work(instance: Instance) -> Work:
    return crossover_work(instance.size, len(instance.objective.neighbour))


def _annealed_share(instance: Instance, settings: HeuristicSettings) -> float:
    """Annealing knows no limits on size, and repair would undo what it gains."""
    return 0 if instance.sizes else settings.annealed_share


def _annealing_work(instance: Instance, settings: HeuristicSettings) -> Work:
    return min(settings.annealing_length * _crossover_work(instance), settings.longest_annealing)
