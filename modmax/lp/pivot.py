"""The stage behind `modmax-round`: pivot rounding, after Charikar, Guruswami and Wirth.

Pick a centre among the remaining nodes. If those within ½ of it are, on average, within ¼, they
are a community; otherwise the centre is one alone. Repeat until no node remains.
"""

from collections.abc import Callable
from functools import partial
from itertools import takewhile
from typing import Annotated, Literal

from numpy.random import default_rng

from ..heuristics.ranking import Ranking, best_of
from ..heuristics.repair import repair
from ..model.arrays import Floats, Ints, kernel_seed
from ..model.document import Document, OptionValue
from ..model.errors import InputError
from ..model.instance import Instance
from ..model.objective import Objective, compress
from ..model.options import Keep, Option
from ..model.record import room, scored, with_partitions
from ..presolve.reduction import Reduction
from ..running.budget import Budget
from ..running.run import Progress, Run
from ..running.stage import finished
from ._pivot import carve_listed, carve_searching, list_balls
from .metric import from_metric

Pivot = Literal["random", "largest", "smallest"]

_PREFERENCE = {"random": 0, "largest": 1, "smallest": -1}
_LISTED = 10_000_000  # entries in all balls up to which they are listed once: 120 MB
_BEYOND_RADIUS = 0.51  # longer edges lie in no ball
_TASK_TRIALS = 25  # enough to hide the cost of a task on a small network
_BATCH_TASKS = 40  # the default trials make one batch


def round_metric(
    document: Document,
    run: Run,
    *,
    trials: Annotated[int, Option(metavar="N", min=1, help="How many roundings to try.")] = 1000,
    pivot: Annotated[Pivot, Option(help="Which node the next community forms around.")] = "random",
    keep: Keep = None,
) -> Document:
    """Add the best distinct partitions that so many roundings of the metric give."""
    if document.metric is None:
        raise InputError("there is no metric to round; run modmax-lp first")
    reduction = Reduction.of(document, dominance=False)
    instance, kept = reduction.instance, room(document, keep)
    lengths = from_metric(document, reduction, document.metric)
    carve = _carver(instance.objective, lengths, pivot, run.budget)
    best = Ranking(instance.objective, kept)
    for done in range(0, trials, _TASK_TRIALS * _BATCH_TASKS):
        batch = range(done, min(trials, done + _TASK_TRIALS * _BATCH_TASKS))
        shares = [batch[at : at + _TASK_TRIALS] for at in range(0, len(batch), _TASK_TRIALS)]
        tasks = [partial(_try, carve, share, kept, run) for share in shares]
        for found in run.workers.run(instance, tasks):
            for labels in found:
                best.add(labels)
        run.report(Progress("rounding", best.score * instance.objective.unit))
        if batch.stop < trials and run.budget.spent():
            break
    rounded = scored(document, (labels[reduction.group] for labels in best.partitions), "round")
    options: dict[str, OptionValue] = {"trials": trials, "pivot": pivot, "keep": keep}
    return finished(with_partitions(document, rounded, keep), run, "round", options)


def _carver(
    objective: Objective, lengths: Floats, pivot: Pivot, budget: Budget
) -> Callable[[int], Ints]:
    """The function from a seed to one rounding."""
    short = lengths < _BEYOND_RADIUS
    one, other, _ = objective.edges
    graph = compress(objective.size, one[short], other[short], lengths[short])
    if balls := list_balls(*graph, min(_LISTED, objective.size**2), budget.spent):
        return partial(carve_listed, *balls, _PREFERENCE[pivot])
    if pivot != "random" and not budget.stopped:
        raise InputError(
            f"--pivot {pivot} must list every node's ball, and these hold over {_LISTED:,} nodes "
            "in all; use --pivot random"
        )
    return partial(carve_searching, *graph)


def _try(
    carve: Callable[[int], Ints], trials: range, keep: int, run: Run, instance: Instance
) -> list[Ints]:
    rng = default_rng([run.seed, trials.start])
    in_time = takewhile(lambda trial: trial == 0 or not run.budget.spent(), trials)
    rounded = (repair(instance, carve(kernel_seed(rng)), rng) for _ in in_time)
    return best_of(instance.objective, rounded, keep)
