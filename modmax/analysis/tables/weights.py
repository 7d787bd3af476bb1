"""The weights of a network as the tables add them up: those of each sign on their own."""

import math
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ...document.document import Document
from ...problem.layers import copy_count, each_layer, links
from ...problem.network import Network, Problem
from ...problem.objectives import objective_of
from ...report.layers import labels_by_layer


@dataclass(frozen=True)
class OneSign:
    """The edges of one sign, with the magnitudes of their weights in multiples of `unit`.

    Where layers are coupled their ends are copies. Couplings are not edges.
    """

    sign: int
    size: int
    source: Ints
    target: Ints
    weight: Floats
    unit: float  # a power of two near the largest weight: sums stay exact, and squares finite

    @classmethod
    def of(cls, network: Network, problem: Problem, sign: int) -> "OneSign":
        """The positive edges, or the negative ones."""
        weight = np.array(network.weight, np.float64)
        kept = np.flatnonzero(sign * weight > 0)
        source, target = (end[kept] for end in links(network, problem))
        weight = abs(weight[kept])
        unit = math.ldexp(0.5, math.frexp(weight.max() if len(kept) else 1)[1])
        return cls(sign, copy_count(network, problem), source, target, weight / unit, unit)

    @property
    def prefix(self) -> str:
        """What the titles of its columns start with."""
        return "" if self.sign > 0 else "negative_"

    def out_and_in(self) -> list[Floats]:
        """The weight of the edges that start at each node, and of those that end there."""
        return [totals(end, self.weight, self.size) for end in (self.source, self.target)]

    def degrees(self) -> Floats:
        """The weight at each node, in and out. A loop counts twice."""
        return np.asarray(np.add(*self.out_and_in()))

    def stated(self, weights: Floats) -> list[float]:
        """Weights in the network's own units."""
        return [weight * self.unit for weight in weights.tolist()]


def each_sign(network: Network, problem: Problem) -> list[OneSign]:
    """The positive edges, and in a signed problem the negative ones."""
    return [OneSign.of(network, problem, sign) for sign in (1, -1)[: 1 + problem.signed]]


def expected(document: Document, edges: OneSign, one: Ints, other: Ints) -> list[float]:
    """The weight that the objective charges for between pairs of communities, or inside one.

    It includes the resolution, and is summed over the layers. In a directed problem it is from
    `one` to `other` alone.
    """
    network, problem = document.network, document.problem
    formula, rows = objective_of(problem), labels_by_layer(document)
    count, inside, arcs = int(rows.max()) + 1, one == other, np.zeros(len(one))
    for (_, layer), labels in zip(each_layer(network, problem), rows, strict=True):
        weight = np.where(edges.sign * layer.weight > 0, layer.weight, 0) / edges.unit
        for term in formula.expected(layer._replace(weight=weight), problem):
            if term.sign == edges.sign:
                out, into = totals(labels, term.out, count), totals(labels, term.into, count)
                pairs = out[one] * into[other]
                if not formula.is_modularity:  # which alone expects a node to have a loop
                    pairs -= inside * totals(labels, term.out * term.into, count)[one]
                if not problem.directed:
                    pairs += ~inside * out[other] * into[one]
                arcs += pairs * (problem.resolution / term.total)
    return edges.stated(arcs) if formula.is_modularity else arcs.tolist()
