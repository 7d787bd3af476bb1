"""A node of the search tree, and one spell of work on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.random import Generator, default_rng

from ..heuristics.pool import crossover, offspring_work, polish
from ..model.arrays import Floats, Ints
from ..model.instance import Instance
from ..relaxation.dual import Fixed
from ..relaxation.relaxation import Point, Relaxation
from ..running.budget import Budget

_SHORTEST_SPELL, _LONGEST_SPELL = 0.05, 3.0  # in work; between spells the partition can improve
_FEWEST_ROUNDS = 10  # in a spell, so that setting up is a small part of it
_ROUNDING_SHARE = 0.03  # of a spell's work
_QUICKENING, _ROOT_PACE = 0.03, 1.5  # short steps suit the start, and longer ones the slow end
_BRANCH_PACE = 2.0  # longer steps move y sooner to where a fixed pair sends it
# So narrow a gap comes of costs too slight to move y, and longer steps close it where forks do not.
_SLIVER, _HASTENING, _MOST_HASTE = 3e-7, 30, 1e5
_MEMORY = 0.7  # of the running mean of y, which is steadier than its last value
_BALANCE = 0.6  # the y at which fixing a pair to 0 and to 1 gain about as much
_SEMIDEFINITE_NODES = 2000  # beyond this, one eigendecomposition takes most of a second
_SEMIDEFINITE_GAP = 0.02  # rows alone narrow a smaller gap faster

_Turn = Literal["go on", "semidefinite", "stalled"]


@dataclass(frozen=True)
class _Patience:
    """Tightening has stalled when so many rounds gain less than a share of the remaining gap."""

    rounds: int
    share: float
    nodes_per_round: float = math.inf  # a change takes more rounds to spread through more nodes
    widest_gap: float = math.inf  # branching gains no more from a gap that is wider than this

    def ended(self, trail: Sequence[float], target: float, size: int) -> bool:
        rounds = self.rounds + int(size / self.nodes_per_round)
        if len(trail) <= rounds:
            return False
        gap = min(trail[-1] - target, self.widest_gap)
        return trail[-rounds - 1] - trail[-1] < self.share * gap


_LINEAR = _Patience(5, 0.1)
_ROOT = _Patience(15, 0.15, 20, 0.005)  # what the root gains, all its descendants inherit
_BRANCH = _Patience(4, 0.25, 50)


@dataclass(frozen=True, eq=False)
class Node:
    """The partitions of one part that agree with `fixed`, and the best bound proved on them."""

    part: int
    fixed: Fixed
    bound: float
    dual: bytes  # encoded, and proves the bound
    start: Point = field(default_factory=Point)
    trail: tuple[float, ...] = ()  # the best that the present method had reached after each round
    work: float = 0.0
    haste: float = 1.0  # a factor on the pace
    final: bool = False  # no more work could lower its bound enough to matter


@dataclass(frozen=True, eq=False)
class Outcome:
    """What became of a node: itself, further on, or its two children."""

    nodes: list[Node]
    work: float = 0.0
    labels: Ints | None = None


def explore(
    node: Node, best: Ints, target: float, seed: int, budget: Budget, parts: Sequence[Instance]
) -> Outcome:
    """Tighten a node's bound towards `target`. If that stalls, go semidefinite or branch."""
    if budget.spent():
        return Outcome([node])
    rng = default_rng(seed)
    relaxation = kind_of(node)(parts[node.part], node.fixed, node.start, best, rng)
    score = relaxation.instance.objective.score(best)
    trail, together, turn = _tighten(relaxation, node, score, target, budget)
    work = relaxation.work
    if relaxation.bound < node.bound:
        node = replace(node, bound=relaxation.bound, dual=relaxation.best.encoded())
    if node.bound < target + 4 * relaxation.margin:
        return Outcome([replace(node, start=Point(), final=True)], work)
    node = replace(node, start=relaxation.point(), trail=tuple(trail), work=node.work + work)
    if budget.spent():
        return Outcome([node], work)
    labels = _round(relaxation, best, rng, budget)
    if turn == "semidefinite":
        dual = replace(node.start.dual, factor=np.zeros((relaxation.instance.size, 0)))
        nodes = [replace(node, start=replace(node.start, dual=dual), trail=())]
    elif turn == "stalled" and node.bound - target < _SLIVER and node.haste < _MOST_HASTE:
        nodes = [replace(node, haste=node.haste * _HASTENING, trail=())]
    elif turn == "stalled":
        nodes = _children(node, relaxation, together) or [replace(node, final=True)]
    else:
        nodes = [node]
    return Outcome(nodes, work, labels)


def kind_of(node: Node) -> type[Relaxation]:
    """The relaxation that goes on with a node."""
    if node.start.dual.factor is None:
        return Relaxation
    from ..relaxation.semidefinite import (
        Semidefinite,  # LAPACK takes longer to load than most proofs
    )

    return Semidefinite


def _tighten(
    relaxation: Relaxation, node: Node, score: float, target: float, budget: Budget
) -> tuple[list[float], Floats, _Turn]:
    """Run one spell of rounds. Returns the longer trail, the running mean of y, and what next."""
    spell = min(max(node.work / 3, _SHORTEST_SPELL), _LONGEST_SPELL)
    trail, mean = list(node.trail), relaxation.together.copy()
    size, patience = relaxation.instance.size, _BRANCH if node.fixed else _ROOT
    liftable = not node.fixed and node.start.dual.factor is None and size <= _SEMIDEFINITE_NODES
    wide = _SEMIDEFINITE_GAP * relaxation.instance.objective.stiffness
    while relaxation.bound >= target and not budget.spent():
        pace = _BRANCH_PACE if node.fixed else min(1 + _QUICKENING * len(trail), _ROOT_PACE)
        relaxation.advance(budget, stars=True, pace=pace * node.haste)
        trail.append(min([relaxation.latest, *trail[-1:]]))
        together = relaxation.together
        mean = _MEMORY * np.append(mean, together[len(mean) :]) + (1 - _MEMORY) * together
        if liftable and trail[-1] - score > wide and _LINEAR.ended(trail, score, size):
            return trail, mean, "semidefinite"
        if patience.ended(trail, target, size):
            return trail, mean, "stalled"
        if relaxation.work > spell and len(trail) >= len(node.trail) + _FEWEST_ROUNDS:
            break
    return trail, mean, "go on"


def _round(relaxation: Relaxation, best: Ints, rng: Generator, budget: Budget) -> Ints:
    """Round y and polish it, alone and crossed with the best partition. Give the best result."""
    instance, found = relaxation.instance, []
    for _ in range(1 + int(_ROUNDING_SHARE * relaxation.work / offspring_work(instance))):
        labels = polish(instance, relaxation.rounded(), rng, budget)
        found += [labels, crossover(instance, [labels, best], rng, budget)]
        if budget.spent():
            break
    return max(found, key=instance.objective.score)


def _children(node: Node, relaxation: Relaxation, together: Floats) -> list[Node]:
    """Split on the pair that is most in doubt, weighted by the strengths of its ends."""
    free = relaxation.free()
    if not len(free):
        return []
    (one, other), y = relaxation.pairs[:, free], together[free]
    scale = relaxation.instance.objective.scale
    doubt = np.minimum(y / _BALANCE, (1 - y) / (1 - _BALANCE))
    pick = np.argmax(np.maximum(doubt, 1e-12) * scale[one] * scale[other])
    u, v = int(one[pick]), int(other[pick])
    paths = [(*node.fixed, (u, v, side)) for side in (0, 1)]
    return [Node(node.part, path, node.bound, node.dual, node.start) for path in paths]
