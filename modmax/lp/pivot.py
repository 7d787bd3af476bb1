"""The stage behind `modmax-round`: pivot rounding, after Charikar, Guruswami and Wirth.

Pick a centre among the remaining nodes. If those within ½ of it are, on average, within ¼, they
are a community; otherwise the centre is one alone. Repeat until no node remains.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import Annotated, Literal

from numpy.random import default_rng

from ..base.arrays import Floats, Ints, kernel_seed
from ..base.errors import InputError
from ..base.options import Keep, Option
from ..document.document import Document, OptionValue
from ..heuristics.ranking import Ranking, best_of
from ..heuristics.repair import repair
from ..presolve.reduction import Reduction
from ..problem.instance import Instance
from ..problem.objective import Objective, compress
from ..record.results import room, scored, with_partitions
from ..running.budget import Budget
from ..running.run import Progress, Run
from ..running.stage import finished
from ._pivot import list_balls, round_listed, round_searching
from .metric import from_metric

Pivot = Literal["random", "largest", "smallest"]

_PREFERENCE = {"random": 0, "largest": 1, "smallest": -1}  # as the kernel takes it
_BEYOND_RADIUS = 0.51  # longer edges lie in no ball


@dataclass(frozen=True)
class PivotSettings:
    """How the trials are run."""

    most_listed: int = 10_000_000  # nodes in all balls, to be listed once for all trials: 120 MB
    task_trials: int = 25  # enough to hide the cost of a task on a small network
    batch_tasks: int = 40  # between two reports of progress; the default trials make one batch


def round_metric(
    document: Document,
    run: Run,
    *,
    trials: Annotated[int, Option(metavar="N", min=1, help="How many roundings to try.")] = 1000,
    pivot: Annotated[Pivot, Option(help="Which node the next community forms around.")] = "random",
    keep: Keep = None,
    settings: PivotSettings = PivotSettings(),
) -> Document:
    """Add the best distinct partitions that so many roundings of the metric give."""
    if document.metric is None:
        raise InputError("there is no metric to round; run modmax-lp first")
    reduction = Reduction.of(document, dominance=False)
    instance, kept = reduction.instance, room(document, keep)
    lengths = from_metric(document, reduction, document.metric)
    rounding = _rounding(instance.objective, lengths, pivot, settings.most_listed, run.budget)
    best = Ranking(instance.objective, kept)
    per_task, per_batch = settings.task_trials, settings.task_trials * settings.batch_tasks
    for done in range(0, trials, per_batch):
        batch = range(done, min(trials, done + per_batch))
        shares = [batch[at : at + per_task] for at in range(0, len(batch), per_task)]
        tasks = [partial(_best_roundings, rounding, share, kept, run) for share in shares]
        for found in run.workers.run(instance, tasks):
            for labels in found:
                best.add(labels)
        run.report(Progress("rounding", best.score * instance.objective.unit))
        if batch.stop < trials and run.budget.spent():
            break
    rounded = scored(document, (labels[reduction.group] for labels in best.partitions), "round")
    options: dict[str, OptionValue] = {"trials": trials, "pivot": pivot, "keep": keep}
    return finished(with_partitions(document, rounded, keep), run, "round", options)


def _rounding(
    objective: Objective, lengths: Floats, pivot: Pivot, most_listed: int, budget: Budget
) -> Callable[[int], Ints]:
    """The function from a seed to one rounding."""
    short = lengths < _BEYOND_RADIUS
    one, other, _ = objective.edges
    graph = compress(objective.size, one[short], other[short], lengths[short])
    if balls := list_balls(*graph, min(most_listed, objective.size**2), budget.spent):
        return partial(round_listed, *balls, _PREFERENCE[pivot])
    if pivot != "random" and not budget.stopped:
        raise InputError(
            f"--pivot {pivot} must list every node's ball, and these hold over {most_listed:,} "
            "nodes in all; use --pivot random"
        )
    return partial(round_searching, *graph)


def _best_roundings(
    rounding: Callable[[int], Ints], trials: range, keep: int, run: Run, instance: Instance
) -> list[Ints]:
    rng = default_rng([run.seed, trials.start])
    in_time = takewhile(lambda trial: trial == 0 or not run.budget.spent(), trials)
    rounded: Iterable[Ints] = (rounding(kernel_seed(rng)) for _ in in_time)
    if instance.sizes:  # such a repair is a search, and takes as long as many roundings
        rounded = best_of(instance.objective, rounded, keep)
    repaired = (repair(instance, labels, rng, run.budget) for labels in rounded)
    return best_of(instance.objective, repaired, keep)
