"""The triangle LP's bound from a multicommodity flow, in memory linear in the edges.

Each pair's demand is its null term, and each edge's capacity is its weight. A partition pays the
null term of the pairs that it joins and loses the weight of the edges that it cuts, and flow
between communities must cross a cut edge. So any flow that exceeds no pair's demand proves

    Q ≤ constant + Σ_edges max(weight, load) − routed

A visit sends one node's demands along paths shorter than 1, and a pass visits every node. The
lengths respond to the loads, and the flows are averaged. A pass is cut into blocks, and a block
into rounds, whose tasks run side by side.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..base.arrays import Floats, Ints
from ..problem.objective import Objective
from ..running.budget import Budget
from ..running.run import Run
from ..running.work import FLOW_TASK_WORK, Work, flow_arc_work
from .averages import AverageFlow
from .lengths import EdgeLengths, Router
from .network import FlowNetwork
from .settings import FlowSettings


class _Routed(NamedTuple):
    """What one task did: it made the first `visits` of those that it was given."""

    visits: int
    routed: float
    load: Floats
    arcs: int  # that it could have scanned in the time


class Flow:
    """A flow through an unsigned objective, and the bound that it proves at any moment.

    Nothing depends on the clock or the number of workers.
    """

    def __init__(
        self,
        objective: Objective,
        labels: Ints,
        rng: Generator,
        settings: FlowSettings = FlowSettings(),  # noqa: B008 (frozen)
    ) -> None:
        """Start from the lengths that a good partition suggests."""
        self._settings = settings
        self._network = network = FlowNetwork.of(objective)
        one, other, weight = objective.edges
        cut, weight = (labels[one] != labels[other])[network.origin], weight[network.origin]
        schedule = network.schedule(rng)
        self._visits = len(schedule)  # in a pass
        blocks = min(settings.blocks, 1 + self._visits // settings.least_block)
        self._blocks = np.array_split(schedule, blocks)
        self._waiting = self._blocks[0]
        self._average = AverageFlow(objective, weight, blocks, settings)
        self._lengths = EdgeLengths(weight, cut, settings.lengths)
        self._mean_length = cut.astype(np.float64)
        self._tasks = 2  # in a round
        self._arc_work = flow_arc_work(len(network.edge))
        self._sweep_work = self._arc_work * len(network.edge)
        self._task_work = float(
            np.clip(settings.task_sweeps * self._sweep_work, *settings.task_work)
        )
        self._attained = max(objective.score(labels), objective.score(np.zeros_like(labels)))
        self._precision = settings.precision * float(weight.sum())
        self._history: list[float] = []  # the bound after each pass
        self.bound = self._average.bound()
        self.work: Work = 0.0

    @property
    def lengths(self) -> Floats:
        """The average length of each of `objective.edges`: a fractional metric to round."""
        lengths = np.empty(len(self._mean_length))
        lengths[self._network.origin] = np.clip(self._mean_length, 0, 1)
        return lengths

    @property
    def estimate(self) -> float:
        """The figure by which its progress is judged."""
        return self.bound

    @property
    def converged(self) -> bool:
        """Whether further work would gain next to nothing."""
        settings, gap, passes = self._settings, self.bound - self._attained, len(self._history)
        if gap <= self._precision or not self._visits:
            return True
        if passes < settings.least_passes or self.work < settings.least_work:
            return False
        gain = self._history[passes // 2] - self._history[-1]
        return gain <= max(self._precision, settings.gap_share * gap)

    def advance(self, run: Run) -> None:
        """Route for a fraction of a second, or until the budget ends."""
        goal = self.work + self._settings.advance_work
        while self.work < goal and not self.converged and not run.budget.spent():
            self._round(run)
            if not len(self._waiting):
                self._next_block()
        if not self._history:  # after the first pass, half a block only weakens the average
            self.bound = min(self.bound, self._average.bound())

    def _round(self, run: Run) -> None:
        """Share the waiting visits among the tasks. Those that they do not reach go on waiting."""
        settings, count = self._settings, self._tasks
        router = self._lengths.router(self._network, self._task_work / self._arc_work)
        shares = [self._waiting[i::count].copy() for i in range(count)]
        tasks = [partial(_route, router, sources, run.budget) for sources in shares]
        results = run.workers.run(self._network, tasks)
        waiting = np.ones(len(self._waiting), bool)
        for i, result in enumerate(results):
            waiting[i::count][: result.visits] = False
            self._average.add(result.visits, result.routed, result.load)
        self._waiting = self._waiting[waiting]
        if visits := sum(result.visits for result in results):
            self._lengths.respond([(each.load, each.visits / self._visits) for each in results])
            work = self._arc_work * sum(result.arcs for result in results)
            self.work += work + count * (FLOW_TASK_WORK + self._sweep_work)
            pass_work = work * self._visits / visits
            room = min(pass_work / settings.least_rounds, settings.longest_round) / self._task_work
            self._tasks = 8 if room >= 8 else 4 if room >= 4 else 2

    def _next_block(self) -> None:
        average, recency = self._average, self._settings.recency
        self.bound = min(self.bound, average.bound())
        weight = recency / (average.blocks_done + recency)
        self._mean_length += weight * (self._lengths.length - self._mean_length)
        average.next_block()
        self._waiting = self._blocks[average.block]
        if not average.block:
            self._history.append(self.bound)


def _route(router: Router, sources: Ints, budget: Budget, network: FlowNetwork) -> _Routed:
    return _Routed(*router(network, sources[:0] if budget.spent() else sources))
