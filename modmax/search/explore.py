"""One slice of work on one node: rounds of cuts and steps, then rounding, and perhaps a split."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from numpy.random import Generator, default_rng

from ..base.arrays import Ints
from ..heuristics.pool import crossover, offspring_work, polish
from ..problem.instance import Instance
from ..relaxation.relaxation import Point, Relaxation
from ..running.budget import Budget
from ..running.work import Work
from .branching import branches
from .minor import adjust_minor
from .node import Node
from .settings import SearchSettings

_MARGINS = 4  # a bound that is this many margins for rounding above its target can go no lower


@dataclass(frozen=True, eq=False)
class Outcome:
    """What became of a node: itself, further on, or its two children."""

    nodes: list[Node]
    work: Work = 0.0
    labels: Ints | None = None


def explore(
    node: Node,
    incumbent: Ints,
    target: float,
    step: float,
    seed: int,
    budget: Budget,
    settings: SearchSettings,
    parts: Sequence[Instance],
) -> Outcome:
    """Tighten a node's bound towards `target`, and branch if that stalls.

    Every cost is a multiple of `step`, unless that is 0.
    """
    if budget.spent():
        return Outcome([node])
    rng, relaxation, work = default_rng(seed), node.start, 0.0
    if isinstance(relaxation, Point):
        instance = parts[node.part]
        relaxation = Relaxation(
            instance, node.values, relaxation, incumbent, rng, settings.relaxation
        )
    else:
        work = -relaxation.work
    limit = min(max(node.work / 3, settings.slice_work[0]), settings.slice_work[1])
    score = relaxation.instance.objective.score(incumbent)
    history, stalled = _tighten(relaxation, node, score, target, limit - work, budget, settings)
    work += relaxation.work
    if relaxation.bound < node.bound:
        dual = relaxation.best if settings.certified else node.dual
        node = replace(node, bound=relaxation.bound, dual=dual)
    if node.bound < target + _MARGINS * relaxation.margin:
        return Outcome([replace(_encoded(node), start=Point(), final=True)], work)

    node = replace(node, start=relaxation, history=tuple(history), work=node.work + work)
    labels = None if budget.spent() else _round(relaxation, incumbent, work, rng, budget, settings)
    if (
        stalled
        and node.bound - target < settings.tiny_gap
        and node.step_size < settings.tiny_gap_step
    ):
        step_size, stalled = node.step_size * settings.tiny_gap_growth, False
        node = replace(node, step_size=step_size, history=())
    if stalled or node.fixed:
        node = replace(_encoded(node), start=relaxation.point())
    if not stalled:
        return Outcome([node], work, labels)
    paths = branches(relaxation, node, step, settings)
    children = [Node(node.part, path, node.bound, node.dual, node.start) for path in paths]
    return Outcome(children or [replace(node, final=True)], work, labels)


def _encoded(node: Node) -> Node:
    """Encoding takes time, which is better spent in a task than between batches."""
    return replace(node, dual=node.encoded)


def _tighten(
    relaxation: Relaxation,
    node: Node,
    score: float,
    target: float,
    limit: Work,
    budget: Budget,
    settings: SearchSettings,
) -> tuple[list[float], bool]:
    """Run rounds until the relaxation's work passes a limit. Also say whether they stalled."""
    history, rounds = list(node.history), 0
    size, stiffness = relaxation.windows.width, relaxation.instance.objective.stiffness
    stall = settings.branch_stall if node.fixed else settings.root_stall
    while relaxation.bound >= target and not budget.spent():
        first, last = settings.root_steps
        step_size = min(first + settings.root_growth * relaxation.rounds, last)
        step_size = node.step_size * (settings.branch_step if node.fixed else step_size)
        gap, before = (relaxation.bound - target) / stiffness, relaxation.linear_work
        relaxation.advance(
            budget, stars=True, step_size=step_size, single=gap > settings.single_gap
        )
        history += [min([relaxation.latest, *history[-1:]])] * round(relaxation.length)
        rounds += 1
        if not node.fixed and not budget.spent():
            adjust_minor(relaxation, history, score, relaxation.linear_work - before, settings)
        if stall.seen_in(history, target, size):
            return history, not budget.spent()
        if relaxation.work > limit and rounds >= settings.fewest_rounds:
            break
    return history, False


def _round(
    relaxation: Relaxation,
    incumbent: Ints,
    work: Work,
    rng: Generator,
    budget: Budget,
    settings: SearchSettings,
) -> Ints:
    """Round y and polish it, alone and crossed with the incumbent. Give the best result."""
    instance, heuristics, found = relaxation.instance, settings.heuristics, []
    for _ in range(1 + int(settings.rounding_share * work / offspring_work(instance))):
        labels = polish(instance, relaxation.rounded(), rng, budget, heuristics)
        found += [labels, crossover(instance, [labels, incumbent], rng, budget, heuristics)]
        if budget.spent():
            break
    return max(found, key=instance.objective.score)
