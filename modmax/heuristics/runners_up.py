"""Further good partitions, for users who keep more than the best."""

from numpy.random import default_rng

from ..base.arrays import Ints
from ..document.document import Document
from ..presolve.reduction import Reduction
from ..running.run import Run
from .pool import Pool
from .settings import DEFAULTS, HeuristicSettings


def with_runners_up(
    document: Document,
    found: list[Ints],
    keep: int,
    run: Run,
    settings: HeuristicSettings = DEFAULTS,
) -> list[Ints]:
    """The best `keep` of these partitions of the network's nodes, and of others made from them.

    The search is without the dominance rule, whose joins keep an optimum but not the next best.
    """
    if keep == 1 or run.budget.stopped:
        return found[:keep]
    reduction = Reduction.of(document, dominance=False)
    instance, starts = reduction.instance, [reduction.shrink(each.tolist()) for each in found]
    pool = Pool(instance, starts, keep, default_rng(run.seed), run.budget, settings)
    count = min(settings.runner_up_offspring * (keep - 1), settings.most_runner_up_offspring)
    for _ in range(0, count, settings.generation):
        for labels in run.workers.run(instance, pool.offspring(settings.generation)):
            pool.add(labels)
    pool.fill(keep)
    return [labels[reduction.group] for labels in pool.ranking.partitions[:keep]]
