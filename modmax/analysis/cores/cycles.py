"""Cycles through groups of nodes, and the problem in which their pairs are penalised."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Ints
from ...base.labels import as_pairs, by_size, members
from ...presolve.reduction import Reduction
from ...problem.objective import Objective
from ...report.cores import cycle_pairs
from ...running.budget import Budget
from .moves import single_moves

_EDGES_PER_POLL = 100_000  # about a tenth of a second


@dataclass(frozen=True, eq=False)
class Trial:
    """Cycles that may be proved to hold. Their nodes are the groups of a penalised reduction."""

    cycles: list[Ints]
    reduction: Reduction

    @classmethod
    def of(cls, cycles: list[Ints], reduction: Reduction, penalty: float) -> "Trial":
        """Penalise the pairs of these cycles."""
        pairs = as_pairs(cycle_pairs(cycle.tolist() for cycle in cycles))
        return cls(cycles, reduction.with_penalty(pairs, penalty))

    @cached_property
    def named(self) -> list[list[int]]:
        """The cycles in the network's own nodes."""
        return [self.reduction.first[cycle].tolist() for cycle in self.cycles]

    @property
    def is_one_pair(self) -> bool:
        """Whether it is an exact test: it fails only if a witness parts the pair."""
        return sum(map(len, self.cycles)) == 2

    def classes(self) -> Ints:
        """A label for each cycle, and for each group that is in none."""
        labels = np.arange(self.reduction.instance.size, dtype=np.int32)
        for cycle in self.cycles:
            labels[cycle] = cycle[0]
        return by_size(labels)

    def firmer_half(self, best: Ints) -> Ints:
        """The classes without the groups that lose least by moving, which keep a bound highest."""
        labels, cycled = self.classes(), np.concatenate(self.cycles)
        _, loss = single_moves(self.reduction.instance, by_size(best[self.reduction.first]))
        loose = cycled[np.argsort(loss[cycled], kind="stable")[: len(cycled) // 2]]
        labels[loose] = -1 - loose
        return by_size(labels)


def cycles_through(objective: Objective, classes: Ints, budget: Budget) -> list[Ints]:
    """A cycle through each class of two or more, in which nodes that move together adjoin.

    Such nodes then gain the penalty only once. The order is that of single linkage. There are
    none if the budget ends.
    """
    one, other, weight = objective.edges
    inside = classes[one] == classes[other]
    one, other = one[inside], other[inside]
    closeness = weight[inside] / np.sqrt(objective.scale[one] * objective.scale[other])
    chain = {node: [node] for node in range(objective.size)}
    ranked = np.argsort(-closeness, kind="stable")
    for count, (u, v) in enumerate(
        zip(one[ranked].tolist(), other[ranked].tolist(), strict=True), 1
    ):
        if not count % _EDGES_PER_POLL and budget.spent():
            return []
        if chain[u] is not chain[v]:
            short, long = sorted((chain[u], chain[v]), key=len)
            long += short
            chain.update(dict.fromkeys(short, long))
    order = np.array([v for u, nodes in chain.items() if nodes[0] == u for v in nodes], np.int32)
    return [order[places] for places in members(classes[order]) if len(places) > 1]
