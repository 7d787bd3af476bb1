"""The vector program for all partitions, with a mean y of at least 0 between any two blocks.

Each node has a unit vector, and y is their inner product. The vectors follow the gradient with
momentum, and the multipliers follow by an augmented Lagrangian. Both only suggest a `Dual`, so an
error here can make a bound weak, but never wrong.
"""

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from ..base.arrays import Flags, Floats, Ints, Singles, totals
from ..base.labels import by_size, members
from ..problem.objective import Objective
from ..running.work import Work, block_sweep_work
from ..running.workers import side_by_side
from ._blocks import RANK_STEP, cosines, factor_sums, sweep
from .dual import Dual
from .settings import BlockSettings

_TINY = 1e-20  # a floor for divisors, within the range of single precision


class BlockAscent:
    """Vectors and multipliers, on nodes that are renumbered by community to stay in the cache."""

    vectors: Singles
    ahead: Singles  # where their momentum takes them, and where the gradient is taken
    spare: Singles
    undisturbed: int  # the steps since the blocks or the rank changed
    _block_mass: Singles
    _block_sums: Floats  # of `ahead`, with the masses
    _factor_sums: Floats
    _move: Floats  # of the blocks' sums, in the last step

    def __init__(
        self, objective: Objective, labels: Ints, rng: Generator, settings: BlockSettings
    ) -> None:
        """The first blocks are the communities of a good partition, and so are the vectors."""
        order = np.argsort(labels, kind="stable")
        self.objective = objective = objective.contract(np.argsort(order).astype(np.int32))
        self._settings, self._rng, self.momentum = settings, rng, settings.momentum
        size, labels, mass = objective.size, by_size(labels[order]), objective.null.masses()

        load = objective.start + settings.node_arcs * np.arange(size + 1)
        lanes = min(1 + int(load[-1]) // settings.lane_arcs, settings.most_lanes)
        self._lanes = np.searchsorted(load, np.linspace(0, load[-1], lanes + 1)).tolist()
        self._most_blocks = int(np.clip(math.isqrt(load[-1]), *settings.blocks))
        layer = objective.span.first.astype(np.int64) if objective.span else 0
        self.block = np.minimum(by_size(labels + size * layer), self._most_blocks // 2)
        self.mass = (mass / (mass.sum() or 1)).astype(np.float32)
        self._multiplier = self._pushed = np.zeros((self.block.max() + 1,) * 2, np.float32)
        self.splitting = True  # whether there may be more blocks yet

        self.weight = objective.weight.astype(np.float32)
        self._negative = _NegativeEdges(objective)
        # A negative edge has its penalty's curvature too, which is twice its own.
        felt = totals(objective.tail, np.maximum(objective.weight, -3 * objective.weight), size)
        self.damping = np.maximum(felt, objective.null.magnitudes() + _TINY).astype(np.float32)
        self.diagonal = np.zeros(size)

        needed = -(-(int(labels.max()) + 1) // RANK_STEP) * RANK_STEP  # for right angles
        rank = max(min(needed, settings.first_rank, self._most_rank), RANK_STEP)
        centres = rng.standard_normal((labels.max() + 1, rank), np.float32)
        self._restart(centres[labels] + self._noise(rank, settings.noise))

    @property
    def step_work(self) -> Work:
        """What a step costs at present."""
        arcs, (nodes, rank) = len(self.weight) + 2 * self._negative.arcs.size, self.ahead.shape
        return block_sweep_work(nodes, arcs, len(self._pushed), rank)

    def step(self) -> None:
        """Move the multipliers, and then every vector."""
        settings, sums = self._settings, self._block_sums.astype(np.float32)
        centres = sums / self._block_mass[:, None]
        # The penalty's curvature is about the mass of the largest set of parallel vectors.
        largest = max(float(np.linalg.eigvalsh(centres.T @ sums)[-1]), settings.least_mass)
        penalty = settings.penalty * self.objective.null.magnitude / largest
        pushed = (-penalty * centres) @ centres.T
        pushed += self._multiplier
        self._pushed = np.maximum(pushed, 0, out=pushed)
        self._multiplier = self._multiplier + settings.dual_step * (pushed - self._multiplier)
        self._negative.relieve(self.weight, self.ahead, settings.dual_step)

        turn = partial(sweep, self, pushed @ sums, self._factor_sums.astype(np.float32))
        lanes = side_by_side([partial(turn, *lane) for lane in pairwise(self._lanes)])
        before = self._block_sums
        self._block_sums, self._factor_sums = (
            np.sum(each, axis=0) for each in zip(*lanes, strict=True)
        )
        self.ahead, self.spare = self.spare, self.ahead
        self._damp(self._block_sums - before)
        self.undisturbed += 1

    def split(self) -> None:
        """Halve the blocks whose vectors differ most. The halves inherit their multipliers."""
        groups, sums = members(self.block), self._block_sums
        scatter = self._block_mass - np.square(sums).sum(axis=1) / self._block_mass
        parent, block = list(range(len(groups))), self.block.copy()
        count = min(len(groups) // 2 + 1, self._most_blocks - len(groups))
        for chosen in np.argsort(-scatter, kind="stable")[:count]:
            nodes = groups[chosen]
            side = _far_side(self.ahead[nodes], self.mass[nodes], self._settings.power_steps)
            if 0 < side.sum() < len(nodes):
                block[nodes[side]] = len(parent)
                parent.append(int(chosen))
        self.block, self.splitting = block, len(groups) < len(parent) < self._most_blocks
        self._multiplier = self._multiplier[np.ix_(parent, parent)]
        self._pushed = self._pushed[np.ix_(parent, parent)]
        self._sum_blocks()

    def widen(self) -> bool:
        """Give the vectors twice the coordinates, as far as there is room. Was there any?"""
        rank: int = self.ahead.shape[1]
        if (more := min(rank, self._most_rank - rank)) > 0:
            noise = self._noise(more, self._settings.perturbation / math.sqrt(more))
            self._restart(np.hstack([self.vectors, noise]))
        return more > 0

    def dual(self) -> Dual:
        """The multipliers of the last step, with the diagonal that is exact at optimal vectors."""
        raised, weight = self._negative.arcs, self.objective.weight.copy()
        weight[raised] = np.maximum(weight[raised], self.weight[raised[0]])
        return Dual(
            replace(self.objective, weight=weight),
            self.block,
            self.mass.astype(np.float64),
            np.maximum(self._pushed, self._pushed.T).astype(np.float64),
            self.diagonal.copy(),
        )

    @property
    def _most_rank(self) -> int:
        room = self._settings.most_entries // self.objective.size
        return min(room, self._settings.most_rank, self.objective.size) // RANK_STEP * RANK_STEP

    def _damp(self, move: Floats) -> None:
        """Shorten the steps if the blocks swing to and fro."""
        length = np.vdot(move, move)
        if length > self._settings.least_swing**2 and np.vdot(move, self._move) < -length / 2:
            self.damping *= self._settings.damping_growth
        self._move = move

    def _noise(self, rank: int, deviation: float) -> Singles:
        return deviation * self._rng.standard_normal((self.objective.size, rank), np.float32)

    def _restart(self, vectors: Singles) -> None:
        """Go on from these vectors, at rest."""
        vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
        self.vectors, self.ahead, self.spare = vectors, vectors.copy(), np.empty_like(vectors)
        self._sum_blocks()
        self._factor_sums = factor_sums(self.objective.null, vectors)

    def _sum_blocks(self) -> None:
        self.undisturbed = 0
        groups = members(self.block)
        self._block_sums = np.array([self.mass[each] @ self.ahead[each] for each in groups], float)
        self._block_mass = np.array([self.mass[each].sum() + _TINY for each in groups], np.float32)
        self._move = np.zeros_like(self._block_sums)


class _NegativeEdges:
    """The multipliers of y ≥ 0 on the edges that repel, as shares of their weights."""

    def __init__(self, objective: Objective) -> None:
        arcs = np.flatnonzero(objective.weight < 0)
        tail, head = objective.tail[arcs], objective.neighbour[arcs]
        edge = np.minimum(tail, head).astype(np.int64) * objective.size + np.maximum(tail, head)
        self.arcs = arcs[np.argsort(edge)].reshape(-1, 2).T  # each edge's two, in a column
        self._ends = objective.tail[self.arcs[0]], objective.neighbour[self.arcs[0]]
        self._weight = objective.weight[self.arcs[0]].astype(np.float32)
        self._multiplier = np.zeros_like(self._weight)

    def relieve(self, weight: Singles, vectors: Singles, step: float) -> None:
        """Take a step, and write the raised weights."""
        if len(self._weight):
            pushed = np.maximum(self._multiplier - cosines(vectors, *self._ends), 0)
            self._multiplier += step * (pushed - self._multiplier)
            weight[self.arcs] = self._weight * (1 - pushed)


def _far_side(vectors: Singles, mass: Singles, steps: int) -> Flags:
    """Which vectors lie beyond their mean, along about their first principal component."""
    centred = vectors - mass @ vectors / (mass.sum() + _TINY)
    along = centred @ centred[np.argmax(mass * np.square(centred).sum(axis=1))]
    for _ in range(steps):
        direction = (mass * along) @ centred
        along = centred @ (direction / (np.abs(direction).max() + _TINY))
    return np.asarray(along > 0)
