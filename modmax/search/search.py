"""The search in rounds: each works on some open nodes, breeds partitions, and routes flows.

What a round holds depends on the work counted so far, never on the clock or the number of workers.
"""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from itertools import chain
from math import inf

import numpy as np
from numpy.random import default_rng

from ..heuristics.pool import Pool, offspring_work
from ..model.arrays import Floats, Ints
from ..model.instance import Instance
from ..model.steps import Steps
from ..presolve.reduction import Reduction
from ..proof.certificate import total_bound
from ..relaxation.dual import Dual
from ..relaxation.fit import flows_lead, plain_bound, rows_fit
from ..relaxation.relaxation import Relaxation
from ..running.run import Run
from ..running.stage import one_blas_thread
from .incumbent import Incumbent
from .node import Node, Outcome, kind_of
from .tree import Tree
from .uncertified import UncertifiedBound

TREE_METHOD = "branch-and-cut"

# Work on partitions, for each unit of work on bounds. A small network's best partition comes from
# rounding, while a large one, whose children each take long, needs the pool.
_EAGER, _LEAST_SHARE, _MOST_SHARE = 15, 0.15, 0.6  # times the work of a child, within these limits
_IDLE = 0.25  # of that, once the pool has not improved for long
_PATIENCE = 100  # children, beyond as many again as the best took, before the pool counts as idle
_FEWEST_CHILDREN, _MOST_CHILDREN = 2, 256  # bred side by side
_LITTER_WORK = 0.08  # in one task, so that sending it to a cluster is a small part of it
_RUNNERS_UP = 16  # children bred for each further partition that is to be kept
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
    ) -> None:
        self.reduction, self.tree, self.uncertified = reduction, tree, dict[int, UncertifiedBound]()
        self._steps, self._gap, self._run, self._rng = steps, gap, run, default_rng(run.seed)
        whole = reduction.instance
        parts = [whole.restrict(members) for members in reduction.parts]
        self._instances = [*parts, whole]
        self.pool = Pool(whole, starts, keep, self._rng, run.budget)
        self._incumbent = Incumbent(whole.size, reduction.parts, parts)
        self._incumbent.offer_whole(self.pool.ranking.partitions[0])
        self._offspring_work = offspring_work(whole)
        self._breeding = 0.0  # the work that the pool is owed
        self.work = 0.0  # on bounds, so far
        share = np.array([part.size for part in parts]) / whole.size
        self._slack = np.maximum(gap * share, steps.reach * (1 if steps.step else _SPARE * share))
        for part, (instance, bound) in enumerate(zip(parts, tree.bounds(), strict=True)):
            labels, planted = self._incumbent.labels[part], bound < inf
            if not planted and rows_fit(instance, labels):
                tree.open.append(Node(part, (), plain_bound(instance.objective), Dual().encoded()))
                if flows_lead(instance, labels):
                    self.uncertified[part] = UncertifiedBound(
                        instance.objective, labels, self._rng, alone=False
                    )
            elif not planted:
                self.uncertified[part] = UncertifiedBound(
                    instance.objective, labels, self._rng, alone=True
                )
        tree.prune(self.targets())

    @property
    def modularity(self) -> float:
        """That of the best partition."""
        constant = self.reduction.instance.objective.constant
        return self._steps.snap(constant + float(self._incumbent.scores.sum()))

    @property
    def bound(self) -> float:
        """The bound on all partitions."""
        bounds = self.tree.bounds()
        for part, bulk in self.uncertified.items():
            bounds[part] = min(bounds[part], bulk.bound)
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
        return max(self.uncertified.values(), key=lambda bulk: bulk.bound).method

    @property
    def settled(self) -> bool:
        """Whether the bound is within the gap that was asked for, or proves the partition best."""
        gap = self.bound - self.modularity
        return gap <= self._gap or gap < self._steps.reach

    @property
    def exhausted(self) -> bool:
        """Whether there is no more to do: the bound cannot be tightened, nor the partition."""
        if self.tree.open or not all(bulk.converged for bulk in self.uncertified.values()):
            return False
        return self.proved < inf or not (self._eager or self._run.budget.limited)

    def targets(self) -> Floats:
        """For each part, the bound below which a node needs no more work."""
        return np.asarray(self._incumbent.scores + self._slack)

    def advance(self) -> None:
        """One round."""
        busy = {part: bulk for part, bulk in self.uncertified.items() if not bulk.converged}
        work = self._explore_and_breed(explore=all(bulk.alone for bulk in busy.values()))
        for part, bulk in busy.items():
            if not self._run.budget.spent():
                work += bulk.advance(self._incumbent.scores[part], self._run)
        self.work += work
        share = min(max(_EAGER * self._offspring_work, _LEAST_SHARE), _MOST_SHARE)
        owed = work * share * (1 if self._eager else _IDLE)
        self._breeding += owed if work else 4 * _FEWEST_CHILDREN * self._offspring_work
        self.tree.prune(self.targets())

    def partitions(self) -> list[Ints]:
        """The best distinct partitions of the reduced problem."""
        self.pool.add(self._incumbent.whole())
        return self.pool.ranking.partitions

    def diversify(self, keep: int) -> None:
        """Breed runners-up, for a quick proof leaves the pool almost empty."""
        count = min(_RUNNERS_UP * (keep - 1), _MOST_CHILDREN) - self.pool.bred
        for _ in range(0, count, _RUNNERS_UP):
            self._breeding = _RUNNERS_UP * self._offspring_work
            self._explore_and_breed(explore=False)
        self.pool.fill(keep)

    @property
    def _eager(self) -> bool:
        return self.pool.bred < 2 * self.pool.bred_at_best + _PATIENCE

    def _explore_and_breed(self, *, explore: bool) -> float:
        """Run one batch, take in what it finds, and return the work that went into bounds."""
        nodes = self.tree.batch(self._incumbent, self.targets(), self._rng, self._run.budget)
        tasks: list[_Task] = [*(nodes if explore else ()), *self._crossover_tasks()]
        # The semidefinite step loads a BLAS of its own, which can be limited only once it is there.
        lifted = any(kind_of(node) is not Relaxation for node in self.tree.open)
        with one_blas_thread() if lifted else nullcontext():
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

    def _crossover_tasks(self) -> list[_Task]:
        """Tasks that breed the children which the pool is owed."""
        count = min(int(self._breeding / self._offspring_work), _MOST_CHILDREN)
        count -= count % _FEWEST_CHILDREN
        self._breeding -= count * self._offspring_work
        children, size = self.pool.offspring(count), 1 + int(_LITTER_WORK / self._offspring_work)
        return [partial(_bear, children[at : at + size]) for at in range(0, count, size)]


def _bear(
    children: list[Callable[[Instance], Ints | None]], instances: Sequence[Instance]
) -> list[Ints | None]:
    return [child(instances[-1]) for child in children]
