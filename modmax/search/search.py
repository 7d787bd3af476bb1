"""The search in rounds: each works on some open nodes, breeds partitions, and routes flows.

What a round holds depends on the work counted so far, never on the clock or the number of workers.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.random import default_rng

from ..lp.dual import Dual
from ..lp.fit import plain_bound, suits_rows
from ..lp.proof import total_bound
from ..model.arrays import Floats, Ints
from ..model.instance import Instance
from ..model.reduction import Reduction
from ..model.steps import Steps
from ..refine.pool import Pool, child_work
from ..running.run import Run
from .bulk import Bulk
from .incumbent import Incumbent
from .node import Node, Outcome
from .tree import Tree

# Work on partitions, for each unit of work on bounds.
_EAGER, _IDLE = 0.4, 0.04  # while the pool has improved lately, and once it has not
_PATIENCE = 100  # children, beyond as many again as the best took, before the pool counts as idle
_FEWEST_CHILDREN, _MOST_CHILDREN = 2, 256  # bred side by side
_SPARE = 0.9  # of the tolerance; the rest is for rounding in the sum over the parts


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
        self.reduction, self.tree, self.bulk = reduction, tree, dict[int, Bulk]()
        self._steps, self._gap, self._run, self._rng = steps, gap, run, default_rng(run.seed)
        whole = reduction.instance
        parts = [whole.restrict(members) for members in reduction.parts]
        self._instances = [*parts, whole]
        self.pool = Pool(whole, starts, keep, self._rng, run.budget)
        self._incumbent = Incumbent(whole.size, reduction.parts, parts)
        self._incumbent.offer_whole(self.pool.ranking.partitions[0])
        self._child_work = child_work(whole)
        self._breeding = 0.0  # the work that the pool is owed
        share = np.array([part.size for part in parts]) / whole.size
        self._slack = np.maximum(gap * share, steps.reach * (1 if steps.step else _SPARE * share))
        for part in np.flatnonzero(np.isneginf(tree.bounds())).tolist():
            objective, labels = parts[part].objective, self._incumbent.labels[part]
            if suits_rows(parts[part], labels):
                tree.open.append(Node(part, (), plain_bound(objective), Dual().encoded()))
            else:
                self.bulk[part] = Bulk(objective, labels, self._rng)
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
        for part, bulk in self.bulk.items():
            bounds[part] = bulk.bound
        return total_bound(self.reduction, bounds, self._steps)

    @property
    def method(self) -> str:
        """How the bound was found."""
        loosest = max(self.bulk.values(), key=lambda bulk: bulk.bound, default=None)
        return loosest.method if loosest else "branch-and-cut"

    @property
    def settled(self) -> bool:
        """Whether the bound is within the gap that was asked for, or proves the partition best."""
        gap = self.bound - self.modularity
        return gap <= self._gap or gap < self._steps.reach

    @property
    def exhausted(self) -> bool:
        """Whether there is no more to do: the bound cannot be tightened, nor the partition."""
        if self.tree.open or not all(bulk.converged for bulk in self.bulk.values()):
            return False
        return not self.bulk or not (self._eager or self._run.budget.limited)

    def targets(self) -> Floats:
        """For each part, the bound below which a node needs no more work."""
        return np.asarray(self._incumbent.scores + self._slack)

    def advance(self) -> None:
        """One round."""
        work = self._explore_and_breed()
        for part, bulk in self.bulk.items():
            if not bulk.converged and not self._run.budget.spent():
                work += bulk.advance(self._incumbent.scores[part], self._run)
        owed = work * (_EAGER if self._eager else _IDLE)
        self._breeding += owed if work else 4 * _FEWEST_CHILDREN * self._child_work
        self.tree.prune(self.targets())

    def partitions(self) -> list[Ints]:
        """The best distinct partitions of the reduced problem."""
        self.pool.add(self._incumbent.whole())
        return self.pool.ranking.partitions

    @property
    def _eager(self) -> bool:
        return self.pool.bred < 2 * self.pool.bred_at_best + _PATIENCE

    def _explore_and_breed(self) -> float:
        """Run one batch, take in what it finds, and return the work that went into bounds."""
        count = min(int(self._breeding / self._child_work), _MOST_CHILDREN)
        count -= count % _FEWEST_CHILDREN
        self._breeding -= count * self._child_work
        tasks: list[Callable[[Sequence[Instance]], Outcome | Ints | None]] = [
            *self.tree.batch(self._incumbent, self.targets(), self._rng, self._run.budget),
            *(partial(_on_whole, child) for child in self.pool.children(count)),
        ]
        results = self._run.workers.run(self._instances, tasks)
        outcomes = [result for result in results if isinstance(result, Outcome)]
        self.tree.absorb(outcomes)
        before, improved = self.pool.ranking.score, False
        for result in results:
            if not isinstance(result, Outcome):
                self.pool.add(result)
            elif result.labels is not None:
                improved |= self._incumbent.offer(result.nodes[0].part, result.labels)
        if self.pool.ranking.score > before:
            self._incumbent.offer_whole(self.pool.ranking.partitions[0])
        if improved:
            self.pool.add(self._incumbent.whole())
        return sum(outcome.work for outcome in outcomes)


def _on_whole(
    child: Callable[[Instance], Ints | None], instances: Sequence[Instance]
) -> Ints | None:
    return child(instances[-1])
