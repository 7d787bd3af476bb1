"""The stage behind `modmax-refine`."""

from collections.abc import Iterable
from functools import partial
from itertools import chain
from typing import Annotated, Literal

from numpy.random import default_rng

from ..base.arrays import Ints
from ..base.errors import InputError
from ..base.options import Keep, Option
from ..document.document import Document
from ..presolve.reduction import Reduction
from ..problem.instance import Instance
from ..record.results import room, scored, with_partitions
from ..running.run import Progress, Run
from ..running.stage import finished
from .local import connected, kernighan_lin, multilevel
from .pool import Pool, offspring_work
from .ranking import best_of
from .runners_up import with_runners_up
from .settings import DEFAULTS, HeuristicSettings

Method = Literal["kl", "multilevel", "pool"]


def refine_partitions(
    document: Document,
    run: Run,
    *,
    method: Annotated[
        Method,
        Option(
            help="kl moves single nodes, multilevel also whole groups, and pool evolves many "
            "partitions: until the --time-limit if there is one."
        ),
    ] = "multilevel",
    keep: Keep = None,
    settings: HeuristicSettings = DEFAULTS,
) -> Document:
    """Improve the document's partitions by local search. The pool can also start from none."""
    if not document.partitions and method != "pool":
        raise InputError(
            "there is no partition to refine: run modmax-round or modmax-cut first, "
            "give --partition, or use --method pool"
        )
    reduction = Reduction.of(document, dominance=method == "pool", budget=run.budget)
    starts = [reduction.shrink(partition.membership) for partition in document.partitions]
    instance, kept = reduction.instance, room(document, keep)
    if method == "pool":
        found = [
            labels[reduction.group] for labels in _evolve(instance, starts, kept, run, settings)
        ]
        found = with_runners_up(document, found, kept, run, settings)
    else:
        tasks = [
            partial(_improve, method, start, i, kept, run, settings)
            for i, start in enumerate(starts)
        ]
        best = best_of(instance.objective, chain(*run.workers.run(instance, tasks)), kept)
        found = [labels[reduction.group] for labels in best]
    document = with_partitions(document, scored(document, found, "refine"), keep)
    return finished(document, run, "refine", {"method": method, "keep": keep})


def _improve(
    method: Method,
    labels: Ints,
    index: int,
    keep: int,
    run: Run,
    settings: HeuristicSettings,
    instance: Instance,
) -> list[Ints]:
    """The best local optima that one start leads to."""
    if index and run.budget.spent():
        return []
    rng = default_rng([run.seed, index])
    met: Iterable[Ints]
    if method == "kl":
        met = [kernighan_lin(instance, labels, rng, run.budget, settings, textbook=True)]
    else:
        met = multilevel(instance, labels, rng, run.budget, settings)
    return [connected(instance, labels) for labels in best_of(instance.objective, met, keep)]


def _evolve(
    instance: Instance, starts: list[Ints], keep: int, run: Run, settings: HeuristicSettings
) -> list[Ints]:
    """The pool's best partitions at the time limit or, if there is none, after a fixed work."""
    pool = Pool(instance, starts, keep, default_rng(run.seed), run.budget, settings)
    count = settings.pool_work / offspring_work(instance, settings)
    count = min(max(count, settings.fewest_offspring), settings.most_offspring)
    while (run.budget.limited or pool.made < count) and not run.budget.spent():
        for labels in run.workers.run(instance, pool.offspring(settings.generation)):
            pool.add(labels)
        run.report(Progress("evolving", pool.ranking.score * instance.objective.unit))
    return pool.ranking.partitions[:keep]
