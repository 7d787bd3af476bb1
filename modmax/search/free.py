"""Under limits on size, searching the free problem first: the one without those limits.

Any bound on it holds under them, and its search is far quicker, since nodes can be joined and
parts solved apart. If its optimum obeys the limits, its proof is all that is needed.
"""

from collections.abc import Sequence
from math import inf

from msgspec.structs import replace
from numpy.random import default_rng

from ..base.arrays import Ints
from ..base.labels import by_size
from ..document.document import Document
from ..heuristics.pool import Pool, offspring_work, polish
from ..heuristics.settings import HeuristicSettings
from ..presolve.reduction import Reduction
from ..problem.steps import Steps
from ..running.run import Run
from .search import Search

# The free bound cannot fall below the free score. It is left once its own gap is this share of
# what the limits cost, for it could then close no more than a fifth of the whole gap.
_LEAVING_GAP = 0.25


def without_limits(document: Document) -> Document:
    """The document of the free problem."""
    return replace(document, problem=replace(document.problem, min_size=None, max_size=None))


class Limited:
    """The best partitions that obey the limits, kept beside a search of the free problem."""

    def __init__(
        self,
        document: Document,
        steps: Steps,
        starts: Sequence[Ints],
        run: Run,
        settings: HeuristicSettings,
    ) -> None:
        """`starts` need not obey the limits."""
        self.reduction = Reduction.of(document, dominance=True, budget=run.budget)
        self._steps, self._run, self._settings = steps, run, settings
        self._rng = default_rng([run.seed, 2])
        instance, allowed = self.reduction.instance, [self._allowed(each) for each in starts]
        self._pool = Pool(instance, allowed, 1, self._rng, run.budget, settings)
        self._followed = -inf  # the free score when its partition was last taken in

    @property
    def score(self) -> float:
        """That of the best, as a document states it."""
        return self._steps.stated(self._pool.ranking.score)

    def partitions(self) -> list[Ints]:
        """Those of the network's nodes, best first."""
        return [labels[self.reduction.group] for labels in self._pool.ranking.partitions]

    def take_in(self, free: Search) -> None:
        """Add the free search's best partition, made to obey the limits, if it is new."""
        if free.score > self._followed:
            self._followed = free.score
            found = free.partitions()[0][free.reduction.group]
            obeys = self.reduction.instance.allows(by_size(found[self.reduction.first]))
            if obeys or not self._run.budget.stopped:
                self._pool.add(self._allowed(found))

    def outgrown(self, free: Search) -> bool:
        """Keep up with the free search, and say whether the limits plainly bind."""
        self.take_in(free)
        unit = free.reduction.instance.objective.unit
        if free.score * unit - self.score < self._steps.reach * self._steps.unit:
            return False
        instance, pool, run = self.reduction.instance, self._pool, self._run
        owed = int(free.work / offspring_work(instance, self._settings) / 2) - pool.made
        for labels in run.workers.run(instance, pool.offspring(owed)):
            pool.add(labels)
        return free.bound - free.score < _LEAVING_GAP * (free.score - self.score / unit)

    def _allowed(self, partition: Ints) -> Ints:
        instance, labels = self.reduction.instance, by_size(partition[self.reduction.first])
        if instance.allows(labels):
            return labels
        return polish(instance, labels, self._rng, self._run.budget, self._settings)
