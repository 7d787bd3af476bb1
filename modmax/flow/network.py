"""An objective as a flow problem: who sends what, in which order, and through which edges."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ..base.arrays import Floats, Ints
from ..problem.null import NullTerm
from ..problem.objective import Objective


@dataclass(frozen=True, eq=False)
class FlowNetwork:
    """The demand of the pair u, v is its null term, and an edge's capacity is its weight.

    Node u sends the part mass[u] / (mass[u] + mass[v]) of that demand, and v the rest. A pass
    visits u `1 / share[u]` times, each for that share of its part. So a pass exceeds no demand.

    Nodes and edges are renumbered, hubs first, which keeps what most searches touch in the cache.
    """

    start: Ints
    neighbour: Ints
    edge: Ints  # the edge of each entry of `neighbour`
    origin: Ints  # the position of each edge in `objective.edges`
    demand: NullTerm
    mass: Floats  # above 0, and about in proportion to the node's total demand
    share: Floats

    @classmethod
    def of(cls, objective: Objective) -> "FlowNetwork":
        """Visit nodes in proportion to their demand: one tree of paths cannot carry a hub's."""
        degree = np.diff(objective.start)
        order = np.argsort(-degree, kind="stable")
        rank = np.argsort(order).astype(np.int32)
        one, other = (rank[end] for end in objective.edges[:2])
        low, high = np.minimum(one, other), np.maximum(one, other)
        origin = np.argsort(low.astype(np.int64) * objective.size + high)
        low, high = low[origin], high[origin]
        arcs = np.argsort(np.concatenate([high, low]), kind="stable")
        mass = objective.null.masses()
        least = 1e-3 * mass[mass > 0].mean() if mass.any() else 1.0
        mass = np.maximum(mass, max(least, 1e-100))  # so that quotients of masses stay in range
        typical = mass[degree > 0].mean() if len(low) else 1.0
        return cls(
            start=np.concatenate([[0], np.cumsum(degree[order])]).astype(np.int32),
            neighbour=np.concatenate([low, high])[arcs],
            edge=np.tile(np.arange(len(low), dtype=np.int32), 2)[arcs],
            origin=origin.astype(np.int32),
            demand=objective.null.restrict(order.astype(np.int32)),
            mass=mass[order],
            share=1 / np.maximum(np.round(mass[order] / typical), 1),
        )

    def schedule(self, rng: Generator) -> Ints:
        """The visits of one pass in random order, with each node's evenly spaced."""
        count = np.round(1 / self.share).astype(np.int32) * (np.diff(self.start) > 0)
        node = np.repeat(np.arange(len(count), dtype=np.int32), count)
        turn = np.arange(len(node)) - np.repeat(np.cumsum(count) - count, count)
        time = (turn + rng.random(len(count))[node]) * self.share[node]
        return node[np.argsort(time, kind="stable")]
