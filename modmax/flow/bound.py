"""The triangle LP's bound from a multicommodity flow, in memory linear in the edges.

Each pair wants to send its null term, and each edge can carry its weight. A partition pays the
null term of the pairs that it joins and loses the weight of the edges that it cuts, and flow
between communities must cross a cut edge. So any flow that sends no pair more than it wants proves

    Q ≤ constant + Σ_edges max(weight, load) − routed

Sources take turns to send along paths shorter than 1, the lengths respond to the loads, and the
flows are averaged. A pass over the sources is cut into blocks, a block into rounds, and a round
into lanes, which run side by side.
"""

import sys
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..model.arrays import Floats, Ints
from ..model.objective import Objective
from ..running.budget import Budget
from ..running.run import Run
from .lengths import EdgeLengths, Router
from .network import FlowNetwork

_BLOCKS = 8  # parts of a pass, averaged apart so that the bound improves after each
_LEAST_BLOCK = 16  # visits, or a small network's time would all go to Python
_RECENCY = 3  # pass t counts as t², so that averages forget the poor early ones

# Work is counted, never timed, and these turn the counts into rough seconds.
_ARC_WORK = 2e-9  # for scanning an arc that is in the cache
_CACHED_ARCS, _UNCACHED = 1.5e6, 2.5  # it doubles at so many arcs, and grows by this factor at most
_CALL_WORK = 7e-5  # Python's own time for a lane

_BATCH = 0.15  # an advance ends with the round that passes this much work
_LONGEST_ROUND = 0.45  # so that the caller soon has its turn again
_LANE_SWEEPS = 30  # a lane scans so many times the arcs, which dwarfs the cost of merging it
_LANE_WORK = 0.004, 0.1  # but always outlasts waking a thread, and never holds up a deadline
_ROUNDS = 64  # lanes cannot see each other's loads, so more than two must leave a pass so many

# Stopping. The error falls about as 1/time, so the last half of the run gained what is left.
_PATIENCE = 16  # passes before that can be trusted
_LEAST_WORK = 0.15  # and seconds, since on a small network one lucky pass is long unbeaten
_GAP_SHARE = 0.002  # of the gap to the known partition: not worth doubling the time for
_PRECISION = 2e-5  # of the total weight: the fifth decimal of modularity


class _Lane(NamedTuple):
    """What one task did: it made the first `visits` of those that it was given."""

    visits: int
    routed: float
    load: Floats
    arcs: int  # its work, as if all had been scanning


class Flow:
    """A flow through an unsigned objective, and the bound that it proves at any moment.

    `work` is in rough seconds of one core. Nothing depends on the clock or the number of workers.
    """

    def __init__(self, objective: Objective, labels: Ints, rng: Generator) -> None:
        """Start from the lengths that a good partition suggests."""
        self._network = network = FlowNetwork.of(objective)
        one, other, weight = objective.edges
        cut, weight = (labels[one] != labels[other])[network.origin], weight[network.origin]
        timetable = network.timetable(rng)
        self._visits = len(timetable)
        self._blocks = np.array_split(timetable, min(_BLOCKS, 1 + self._visits // _LEAST_BLOCK))
        self._waiting = self._blocks[0]
        self._averages = _Averages(objective, weight, len(self._blocks))
        self._lengths = EdgeLengths(weight, cut)
        self._mean_length = cut.astype(np.float64)
        self._lanes = 2
        self._arc_work = _ARC_WORK * min(1 + len(network.edge) / _CACHED_ARCS, _UNCACHED)
        self._sweep_work = self._arc_work * len(network.edge)
        self._lane_work = float(np.clip(_LANE_SWEEPS * self._sweep_work, *_LANE_WORK))
        self._attained = max(objective.score(labels), objective.score(np.zeros_like(labels)))
        self._precision = _PRECISION * float(weight.sum())
        self._history: list[float] = []  # the bound after each pass
        self.bound = self._averages.bound()
        self.work = 0.0

    @property
    def lengths(self) -> Floats:
        """The average length of each of `objective.edges`: a fractional metric to round."""
        lengths = np.empty(len(self._mean_length))
        lengths[self._network.origin] = np.clip(self._mean_length, 0, 1)
        return lengths

    @property
    def converged(self) -> bool:
        """Whether further work would gain next to nothing."""
        gap, passes = self.bound - self._attained, len(self._history)
        if gap <= self._precision or not self._visits:
            return True
        if passes < _PATIENCE or self.work < _LEAST_WORK:
            return False
        gain = self._history[passes // 2] - self._history[-1]
        return gain <= max(self._precision, _GAP_SHARE * gap)

    def advance(self, run: Run) -> None:
        """Route for a fraction of a second, or until the budget ends."""
        goal = self.work + _BATCH
        while self.work < goal and not self.converged and not run.budget.spent():
            self._round(run)
            if not len(self._waiting):
                self._next_block()
        if not self._history:  # later, a block that is half done only weakens the average
            self.bound = min(self.bound, self._averages.bound())

    def _round(self, run: Run) -> None:
        """Deal the waiting visits out to the lanes, and take back those that they do not reach."""
        count = self._lanes
        router = self._lengths.router(self._network, self._lane_work / self._arc_work)
        hands = [self._waiting[i::count].copy() for i in range(count)]
        tasks = [partial(_drive, router, hand, run.budget) for hand in hands]
        lanes = run.workers.run(self._network, tasks)
        unmade = np.ones(len(self._waiting), bool)
        for i, lane in enumerate(lanes):
            unmade[i::count][: lane.visits] = False
            self._averages.add(lane)
        self._waiting = self._waiting[unmade]
        if visits := sum(lane.visits for lane in lanes):
            self._lengths.respond([(lane.load, lane.visits / self._visits) for lane in lanes])
            work = self._arc_work * sum(lane.arcs for lane in lanes)
            self.work += work + count * (_CALL_WORK + self._sweep_work)
            room = min(work * self._visits / visits / _ROUNDS, _LONGEST_ROUND) / self._lane_work
            self._lanes = 8 if room >= 8 else 4 if room >= 4 else 2

    def _next_block(self) -> None:
        averages = self._averages
        self.bound = min(self.bound, averages.bound())
        share = _RECENCY / (averages.turn + _RECENCY)
        self._mean_length += share * (self._lengths.length - self._mean_length)
        averages.next_block()
        self._waiting = self._blocks[averages.block]
        if not averages.block:
            self._history.append(self.bound)


def _drive(router: Router, sources: Ints, budget: Budget, network: FlowNetwork) -> _Lane:
    return _Lane(*router(network, sources[:0] if budget.spent() else sources))


class _Averages:
    """The average flow of each block of visits. The bound's validity rests on this class alone.

    A block's average is scaled down by the weight of a new pass before that pass adds to it. The
    weights of a visit thus never sum to more than 1, however much of the block has been done.
    """

    def __init__(self, objective: Objective, weight: Floats, blocks: int) -> None:
        self._constant, self._weight = objective.constant, weight
        self._load, self._routed = np.zeros((blocks, len(weight))), np.zeros(blocks)
        self._demand = float((objective.left.sum(axis=0) * objective.right.sum(axis=0)).sum())
        # No term goes through more sums than there are nodes, edges, blocks and visits.
        self._roundings = objective.size + len(weight) + _BLOCKS
        self._share = 1.0
        self.turn = self.block = 0

    def add(self, lane: _Lane) -> None:
        """Enter visits of the current block."""
        self._load[self.block] += self._share * lane.load
        self._routed[self.block] += self._share * lane.routed
        self._roundings += lane.visits

    def next_block(self) -> None:
        """Make room in the next block's average for another pass."""
        self.turn += 1
        passes, self.block = divmod(self.turn, len(self._routed))
        self._share = _RECENCY / (passes + _RECENCY)
        self._load[self.block] *= 1 - self._share
        self._routed[self.block] *= 1 - self._share

    def bound(self) -> float:
        """The bound, with a margin for rounding. All sums are of terms of one sign."""
        used = float(np.maximum(self._load.sum(axis=0), self._weight).sum())
        error = 4 * self._roundings * sys.float_info.epsilon
        margin = error * (abs(self._constant) + used + self._demand)
        return self._constant + used - float(self._routed.sum()) + margin
