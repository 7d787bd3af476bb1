"""A node of the search tree, and one spell of work on it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.random import Generator, default_rng

from ..lp.dual import Fixed
from ..lp.relaxation import Point, Relaxation
from ..model.arrays import Floats, Ints
from ..model.instance import Instance
from ..refine.pool import polish, recombine
from ..running.budget import Budget

_SHORTEST_SPELL, _LONGEST_SPELL = 0.02, 2.0  # in work; between spells the partition can improve
_FEWEST_ROUNDS = 4
_ROOT_WINDOW, _WINDOW = 20, 8  # rounds over which progress is judged
_ROOT_PROGRESS, _PROGRESS = 0.15, 0.15
_MEMORY = 0.7
_HEAVY = 0.5
_LIFT = 1
_HASTE = 1.0
_LOG = 0


@dataclass(frozen=True, eq=False)
class Node:
    """The partitions of one part that agree with `fixed`, and the best bound proved on them."""

    part: int
    fixed: Fixed
    bound: float
    dual: bytes  # encoded, and proves the bound
    start: Point = field(default_factory=Point)
    trail: tuple[float, ...] = ()  # the bound after each round of the present method
    work: float = 0.0


@dataclass(frozen=True, eq=False)
class Outcome:
    """What became of a node: itself, further on, or its two children."""

    nodes: list[Node]
    final: bool  # no work could lower its bound enough to matter
    labels: Ints | None
    work: float


def explore(
    node: Node, best: Ints, target: float, seed: int, budget: Budget, parts: Sequence[Instance]
) -> Outcome:
    """Tighten a node's bound for a while, until it is below `target`. If that stalls, branch."""
    if budget.spent():
        return Outcome([node], False, None, 0)
    instance, rng = parts[node.part], default_rng(seed)
    relaxation = _kind(node.start)(instance, node.fixed, node.start, best, rng)
    spell = min(max(node.work / 3, _SHORTEST_SPELL), _LONGEST_SPELL)
    trail, stalled, doubt = list(node.trail), False, np.empty(0)
    while min(node.bound, relaxation.bound) >= target and not stalled and not budget.spent():
        if relaxation.work > spell and len(trail) >= len(node.trail) + _FEWEST_ROUNDS:
            break
        relaxation.advance(stars=True, pace=_HASTE)
        trail.append(min(node.bound, relaxation.bound))
        stalled = _stalled(trail, target, node.fixed)
        together = relaxation.together
        doubt = _MEMORY * np.append(doubt, together[len(doubt) :]) + (1 - _MEMORY) * together
    if relaxation.bound < node.bound:
        node = replace(node, bound=relaxation.bound, dual=relaxation.best.encoded())
    if _LOG:
        t=relaxation.tableau
        print(f"  d={len(node.fixed)} r={len(trail)} gap={node.bound-target:.3e} rows={t.rows} ent={t.entries} pairs={t.pairs} w={node.work+relaxation.work:.2f} {type(relaxation).__name__} {'STALL' if stalled else ''} t={__import__('time').process_time():.2f}")
    if node.bound < target + 4 * relaxation.margin:
        return Outcome([replace(node, start=Point())], True, None, relaxation.work)
    node = replace(node, start=relaxation.point(), trail=tuple(trail), work=node.work + relaxation.work)
    labels = None if budget.spent() else _round(relaxation, best, rng, budget)
    if not stalled:
        return Outcome([node], False, labels, relaxation.work)
    if _LIFT and not node.fixed and node.start.dual.factor is None:
        dual = replace(node.start.dual, factor=np.zeros((instance.size, 0)))
        return Outcome([replace(node, start=replace(node.start, dual=dual), trail=())], False, labels, relaxation.work)
    children = _branch(node, relaxation, doubt)
    return Outcome(children or [node], not children, labels, relaxation.work)


def _kind(start: Point) -> type[Relaxation]:
    if start.dual.factor is None:
        return Relaxation
    from ..lp.semidefinite import Semidefinite  # LAPACK takes longer to load than most proofs

    return Semidefinite


def _stalled(trail: list[float], target: float, fixed: Fixed) -> bool:
    window, progress = (_WINDOW, _PROGRESS) if fixed else (_ROOT_WINDOW, _ROOT_PROGRESS)
    return len(trail) > window and trail[-window - 1] - trail[-1] < progress * (trail[-1] - target)


def _round(relaxation: Relaxation, best: Ints, rng: Generator, budget: Budget) -> Ints:
    labels = polish(relaxation.instance, relaxation.rounded(), rng, budget)
    return recombine(relaxation.instance, [labels, best], rng, budget)


def _branch(node: Node, relaxation: Relaxation, together: Floats) -> list[Node]:
    """Split on the pair that is most in doubt, weighted by the strength of its ends."""
    free = relaxation.free()
    if not len(free):
        return []
    one, other = relaxation.pairs[:, free]
    scale = relaxation.instance.objective.scale
    doubt = np.maximum(np.minimum(together[free], 1 - together[free]), 1e-9)
    pick = np.argmax(doubt * (scale[one] * scale[other]) ** _HEAVY)
    return [
        replace(node, fixed=(*node.fixed, (int(one[pick]), int(other[pick]), y)), trail=(), work=0)
        for y in (0, 1)
    ]
