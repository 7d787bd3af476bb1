"""One slice of work on one node: rounds of cuts and steps, then rounding, and perhaps a split."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace

from numpy.random import Generator, default_rng

from ..base.arrays import Ints
from ..heuristics.pool import crossover, offspring_work, polish
from ..problem.instance import Instance
from ..relaxation.relaxation import Point, Relaxation
from ..running.budget import Budget
from ..running.work import Work
from .branching import branches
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
    node = replace(node, schedule=copy(node.schedule))
    stalled_at = _tighten(relaxation, node, target, limit - work, budget, settings)
    work += relaxation.work
    if relaxation.bound < node.bound:
        dual = relaxation.best if settings.certified else node.dual
        node = replace(node, bound=relaxation.bound, dual=dual)
    if node.bound < target + _MARGINS * relaxation.margin:
        return Outcome([replace(_encoded(node), start=Point(), final=True)], work)

    node = replace(node, start=relaxation, work=node.work + work)
    labels = None if budget.spent() else _round(relaxation, incumbent, work, rng, budget, settings)
    if stalled_at or node.fixed:
        node = replace(_encoded(node), start=stalled_at or relaxation.point())
    if not stalled_at:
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
    target: float,
    limit: Work,
    budget: Budget,
    settings: SearchSettings,
) -> Point | None:
    """Run rounds until the relaxation's work passes a limit.

    If they stall first, give the point from which the node's children should start.
    """
    rounds, root, stiffness = 0, not node.fixed, relaxation.instance.objective.stiffness
    while relaxation.bound >= target and not budget.spent():
        single = (relaxation.bound - target) / stiffness > settings.single_gap
        relaxation.advance(budget, stars=True, single=single)
        rounds += 1
        if budget.spent():
            break
        if start := node.schedule.after_round(relaxation, target, root=root, settings=settings):
            return start
        if relaxation.work > limit and rounds >= settings.fewest_rounds[not root]:
            break
    return None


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
