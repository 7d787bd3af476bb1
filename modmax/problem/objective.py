"""Every objective as one object: a sparse symmetric matrix minus a few outer products."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.arrays import Floats, Ints, select_rows, totals
from ._merge import merge_links, weight_inside
from .canonical import Canonical
from .network import Network, Problem
from .null import NullTerm
from .span import Span
from .terms import Terms


@dataclass(frozen=True, eq=False)
class Objective:
    """Q = constant + Σ cost(u, v) over the pairs u < v that share a community.

    cost(u, v) = weight(u, v) − null(u, v), where both terms are symmetric. The weights are in
    compressed rows, without a diagonal: node u has the neighbours
    `neighbour[start[u]:start[u + 1]]`. `constant` is the score with every node alone.
    """

    start: Ints
    neighbour: Ints
    weight: Floats
    null: NullTerm
    strength: Floats  # each node's share of the absolute weight; it scales steps and matrices
    constant: float
    unit: float = 1.0  # a score in a document is this many times the one that solvers see
    span: Span | None = None  # if its nodes are copies in layers

    @classmethod
    def of(cls, network: Network, problem: Problem) -> "Objective":
        """The problem's objective, scaled so that the weights' magnitudes add up to about 1."""
        source, target, weight, null, own, strength, unit = Terms.of(network, problem)
        constant = float(weight[source == target].sum() - own.sum())
        rows, span = compress(len(own), source, target, weight), None
        if problem.coupled:
            layer = np.arange(len(own), dtype=np.int32) // np.int32(len(network.nodes))
            span = Span(layer, layer, problem.layers == "ordered")
        return cls(*rows, null, strength, constant, unit, span)

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self.strength)

    @cached_property
    def tail(self) -> Ints:
        """The node at which each entry of `neighbour` starts."""
        return np.repeat(np.arange(self.size, dtype=np.int32), np.diff(self.start))

    @cached_property
    def edges(self) -> tuple[Ints, Ints, Floats]:
        """The lower end, higher end and weight of each edge."""
        once = self.tail < self.neighbour
        return self.tail[once], self.neighbour[once], self.weight[once]

    @property
    def unsigned(self) -> bool:
        """Whether every edge attracts and every null term repels."""
        return not len(self.null.attracting) and not (self.weight < 0).any()

    @cached_property
    def scale(self) -> Floats:
        """The strengths, kept above zero."""
        strong = self.strength[self.strength > 0]
        floor = max(strong.mean() * 1e-3, 1e-100) if len(strong) else 1.0  # keeps steps in range
        return np.where(self.strength > 0, np.maximum(self.strength, floor), floor * 100)

    @cached_property
    def magnitude(self) -> float:
        """At least the sum of the absolute weights and null terms of all pairs."""
        return float(np.abs(self.weight).sum() + self.null.magnitude) / 2

    @cached_property
    def stiffness(self) -> float:
        """About the resolution, but at least 1: how far null terms exceed the usual ones."""
        return max(1.0, float(self.null.magnitude / (2 * self.scale.sum() ** 2)))

    @cached_property
    def pair_scale(self) -> Floats:
        """A number for each node, such that a product of two is about their null term.

        Nodes in one of many layers have null terms that are so many times larger.
        """
        layers = self.span.by_layer(self.scale) if self.span else self.scale.sum()
        stiffness = float(self.null.magnitude / (2 * np.square(layers).sum()))
        return self.scale * math.sqrt(2 * max(stiffness, 1))

    def score(self, labels: Ints) -> float:
        """The score of the partition that gives node u the community `labels[u]`."""
        inside = weight_inside(self.start, self.neighbour, self.weight, labels)
        return self.constant + inside - self.null.inside(labels)

    def costs_of(self, node: int) -> Floats:
        """The cost between one node and each other. Its own entry means nothing."""
        arcs, every = slice(*self.start[node : node + 2]), np.arange(self.size, dtype=np.int32)
        costs = -self.null.between(np.full_like(every, node), every)
        costs[self.neighbour[arcs]] += self.weight[arcs]
        return costs

    def total_costs(self) -> Floats:
        """The sum of the costs between each node and all others."""
        return totals(self.tail, self.weight, self.size) - self.null.with_others()

    def dense(self) -> Floats:
        """The matrix of costs, with a zero diagonal. For small problems only."""
        pairs = np.indices((self.size, self.size), np.int32).reshape(2, -1)
        costs = -self.null.between(*pairs).reshape(self.size, self.size)
        costs[self.tail, self.neighbour] += self.weight
        np.fill_diagonal(costs, 0)
        return costs

    def with_penalty(self, pairs: Ints, penalty: float) -> "Objective":
        """The objective in which each of these pairs costs so much more."""
        one, other, weight = self.edges
        start, neighbour, weight = compress(
            self.size,
            np.concatenate([one, pairs[:, 0]]),
            np.concatenate([other, pairs[:, 1]]),
            np.concatenate([weight, np.full(len(pairs), -penalty)]),
        )
        return replace(self, start=start, neighbour=neighbour, weight=weight)

    def contract(self, groups: Ints) -> "Objective":
        """The objective whose nodes are the groups. It scores their partitions as this one does."""
        start, neighbour, weight, inside = merge_links(
            self.start, self.neighbour, self.weight, groups
        )
        null, strength = self.null.contract(groups), totals(groups, self.strength)
        constant = self.constant + inside - (null.trace - self.null.trace) / 2
        span = self.span and self.span.contract(groups)
        return Objective(start, neighbour, weight, null, strength, constant, self.unit, span)

    def restrict(self, nodes: Ints) -> "Objective":
        """The pairs among some nodes, given in order, with the same costs and no constant."""
        start, arcs = select_rows(self.start, nodes)
        head = np.minimum(np.searchsorted(nodes, self.neighbour[arcs]), len(nodes) - 1)
        inside = nodes[head] == self.neighbour[arcs]
        start = np.concatenate([[0], np.cumsum(inside)])[start]
        return Objective(
            start.astype(np.int32),
            head[inside].astype(np.int32),
            self.weight[arcs[inside]],
            self.null.restrict(nodes),
            self.strength[nodes],
            0.0,
            self.unit,
            self.span and self.span.restrict(nodes),
        )


def ordered_objective(network: Network, problem: Problem) -> tuple[Canonical, Objective]:
    """A problem in order, and its objective in that order.

    Those of the first problem on a network are kept. A stage needs them again to score its answer,
    and by then a signal may have left no time for them.
    """
    first, *kept = network.derived.get("ordered", [None])
    if problem == first:
        return kept[0], kept[1]
    canonical = Canonical.of(network, problem)
    objective = Objective.of(canonical.network, canonical.problem)
    network.derived.setdefault("ordered", (problem, canonical, objective))
    return canonical, objective


def compress(size: int, one: Ints, other: Ints, weight: Floats) -> tuple[Ints, Ints, Floats]:
    """Symmetric compressed rows, with repeated pairs summed and loops left out."""
    proper = one != other
    low, high = np.minimum(one, other)[proper], np.maximum(one, other)[proper]
    pairs, which = np.unique(low.astype(np.int64) * size + high, return_inverse=True)
    summed = totals(which, weight[proper])
    low, high = (end.astype(np.int32) for end in np.divmod(pairs, size))
    tail = np.concatenate([high, low])
    order = np.argsort(tail, kind="stable")
    start = np.concatenate([[0], np.cumsum(np.bincount(tail, minlength=size))]).astype(np.int32)
    return start, np.concatenate([low, high])[order], np.concatenate([summed, summed])[order]
