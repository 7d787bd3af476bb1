"""Branch and cut, in batches: each works on some open nodes, on the pool, and on flows.

What a batch holds depends on the work counted so far, never on the clock or the number of workers.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from math import inf
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import default_rng

from ..base.arrays import Floats, Ints
from ..heuristics.pool import Pool, offspring_work
from ..presolve.reduction import Reduction
from ..problem.instance import Instance
from ..problem.steps import Steps
from ..proof.certificate import total_bound
from ..relaxation.fit import plain_bound
from ..running.run import Run
from ..running.work import Work
from .explore import Outcome
from .incumbent import Incumbent
from .node import Node
from .settings import DEFAULTS, SearchSettings
from .tree import Tree

if TYPE_CHECKING:
    from .uncertified import UncertifiedBound

TREE_METHOD = "branch-and-cut"

_SPARE = 0.9  # of the tolerance; the rest is for rounding in the sum over the parts

_Task = Callable[[Sequence[Instance]], Outcome | list[Ints | None]]


class Search:
    """A partition and a bound that close in on each other."""

    def __init__(
        self,
        reduction: Reduction,
        steps: Steps,
        tree: Tree,
        starts: Sequence[Ints],
        *,
        gap: float,
        keep: int,
        run: Run,
        settings: SearchSettings = DEFAULTS,
    ) -> None:
        self.reduction, self.tree = reduction, tree
        self.uncertified: dict[int, UncertifiedBound] = {}
        self._steps, self._gap, self._run, self._rng = steps, gap, run, default_rng(run.seed)
        self._settings, whole = settings, reduction.instance
        parts = [whole.restrict(members) for members in reduction.parts]
        self._instances = [*parts, whole]
        self.pool = Pool(whole, starts, keep, self._rng, run.budget, settings.heuristics)
        self._incumbent = Incumbent(whole.size, reduction.parts, parts)
        self._incumbent.offer_whole(self.pool.ranking.partitions[0])
        self._offspring_work = offspring_work(whole, settings.heuristics)
        self._owed = 0.0  # the work that the pool is owed
        self.work = 0.0  # on bounds, so far
        self._history: list[tuple[Work, float, float]] = []  # with the score and bound, by batch
        share = np.array([part.size for part in parts]) / whole.size
        self._slack = np.maximum(gap * share, steps.reach * (1 if steps.step else _SPARE * share))
        for part, (instance, bound) in enumerate(zip(parts, tree.bounds(), strict=True)):
            if bound == inf:
                self._plant(part, instance)
        tree.prune(self.targets())

    @property
    def score(self) -> float:
        """That of the best partition."""
        constant = self.reduction.instance.objective.constant
        return self._steps.snap(constant + float(self._incumbent.scores.sum()))

    @property
    def bound(self) -> float:
        """The bound on all partitions."""
        bounds = self.tree.bounds()
        for part, each in self.uncertified.items():
            bounds[part] = min(bounds[part], each.bound)
        return total_bound(self.reduction, bounds, self._steps)

    @property
    def proved(self) -> float:
        """The bound that the trees prove, which is infinite if some part has none."""
        bounds = self.tree.bounds()
        return (
            total_bound(self.reduction, bounds, self._steps) if bounds.max(initial=0) < inf else inf
        )

    @property
    def method(self) -> str:
        """How the bound was found."""
        if self.bound == self.proved:
            return TREE_METHOD
        return max(self.uncertified.values(), key=lambda each: each.bound).method

    @property
    def settled(self) -> bool:
        """Whether the bound is within the gap that was asked for, or proves the partition best."""
        gap = self.bound - self.score
        return gap <= self._gap or gap < self._steps.reach

    @property
    def tightening(self) -> bool:
        """Whether more work can tighten the bound."""
        return bool(self.tree.open) or not all(e.converged for e in self.uncertified.values())

    @property
    def exhausted(self) -> bool:
        """Whether there is no more to do: the bound cannot be tightened, nor the partition."""
        if self.tightening:
            return False
        return self.proved < inf or not (self._improving or self._run.budget.limited)

    def targets(self) -> Floats:
        """For each part, the bound below which a node needs no more work."""
        return np.asarray(self._incumbent.scores + self._slack)

    @property
    def cuts(self) -> int:
        """The number of cuts that the open nodes hold."""
        return sum({id(node.start): node.start.cuts for node in self.tree.open}.values())

    def advance(self) -> None:
        """One batch."""
        busy = {part: each for part, each in self.uncertified.items() if not each.converged}
        work = self._run_batch(explore=all(each.alone for each in busy.values()))
        for part, each in busy.items():
            if not self._run.budget.spent():
                work += each.advance(self._incumbent.scores[part], self._run)
        self.work += work
        self._history.append((self.work, self.score, self.bound))
        generation = self._settings.heuristics.generation * self._offspring_work
        self._owed += work * self._pool_share() if work else generation
        self.tree.prune(self.targets())

    def partitions(self) -> list[Ints]:
        """The best distinct partitions of the reduced problem."""
        self.pool.add(self._incumbent.whole())
        return self.pool.ranking.partitions

    @property
    def _improving(self) -> bool:
        """Whether the pool has found its best lately."""
        return self.pool.made < 2 * self.pool.made_at_best + self._settings.pool_patience

    def _pool_share(self) -> float:
        """The pool's work for each unit of work on bounds."""
        settings = self._settings
        _, score, bound = next(each for each in self._history if each[0] >= self.work / 2)
        gaining = self.score - score > settings.gaining_share * (bound - self.bound)
        share = (
            settings.gaining_pool_share if gaining or not self.tree.open else settings.pool_share
        )
        return share * (1 if self._improving else settings.idle_pool)

    def _plant(self, part: int, instance: Instance) -> None:
        """Begin to bound a part: by a tree if it fits, and by flows if they are quicker."""
        labels, limits = self._incumbent.labels[part], self._settings.limits
        if fits := limits.fits(instance, labels):
            self.tree.open.append(Node(part, (), plain_bound(instance.objective)))
        if not fits or limits.flows_lead(instance, labels):
            from .uncertified import UncertifiedBound  # late, since few networks need flows

            lead = self._settings.flow_head_start * limits.slowness(instance, labels)
            self.uncertified[part] = UncertifiedBound(
                instance.objective, labels, self._rng, head_start=lead if fits else inf
            )

    def _run_batch(self, *, explore: bool) -> Work:
        """Run tasks side by side, take in what they find, and return the work on bounds."""
        budget, targets = self._run.budget, self.targets()
        step = self._steps.step
        nodes = self.tree.batch(self._incumbent, targets, step, self._rng, budget, self._settings)
        tasks: list[_Task] = [*(nodes if explore else ()), *self._offspring_tasks()]
        results = self._run.workers.run(self._instances, tasks)
        outcomes = [result for result in results if isinstance(result, Outcome)]
        self.tree.absorb(outcomes)

        before, improved = self.pool.ranking.score, False
        for labels in chain(*(result for result in results if isinstance(result, list))):
            self.pool.add(labels)
        if self.pool.ranking.score > before:
            self._incumbent.offer_whole(self.pool.ranking.partitions[0])
        for outcome in outcomes:
            if outcome.labels is not None:
                improved |= self._incumbent.offer(outcome.nodes[0].part, outcome.labels)
        if improved:
            self.pool.add(self._incumbent.whole())
        return sum(outcome.work for outcome in outcomes)

    def _offspring_tasks(self) -> list[_Task]:
        """Tasks that make the offspring which the pool is owed, an even number of them."""
        count = min(int(self._owed / self._offspring_work), self._settings.most_offspring) // 2 * 2
        self._owed -= count * self._offspring_work
        offspring = self.pool.offspring(count)
        size = 1 + int(self._settings.task_work / self._offspring_work)
        return [partial(_make, offspring[at : at + size]) for at in range(0, count, size)]


def _make(
    offspring: list[Callable[[Instance], Ints | None]], instances: Sequence[Instance]
) -> list[Ints | None]:
    return [each(instances[-1]) for each in offspring]
