"""The weights of a network as the tables add them up: those of each sign on their own."""

import math
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ...problem.network import Network, Problem, second_side


@dataclass(frozen=True)
class Layer:
    """The edges of one sign, with the magnitudes of their weights in multiples of `unit`."""

    sign: int
    size: int
    source: Ints
    target: Ints
    weight: Floats
    unit: float  # a power of two near the largest weight: sums stay exact, and squares finite

    @classmethod
    def of(cls, network: Network, sign: int = 1) -> "Layer":
        """The positive edges, or the negative ones."""
        source, target, weight = network.columns()
        kept = sign * weight > 0
        weight = abs(weight[kept])
        unit = math.ldexp(0.5, math.frexp(weight.max() if kept.any() else 1)[1])
        return cls(sign, len(network.nodes), source[kept], target[kept], weight / unit, unit)

    @property
    def prefix(self) -> str:
        """What the titles of its columns start with."""
        return "" if self.sign > 0 else "negative_"

    def out_and_in(self) -> tuple[Floats, Floats]:
        """The weight of the edges that start at each node, and of those that end there."""
        return totals(self.source, self.weight, self.size), totals(
            self.target, self.weight, self.size
        )

    def degrees(self) -> Floats:
        """The weight at each node, in and out. A loop counts twice."""
        return np.asarray(np.add(*self.out_and_in()))

    def stated(self, weights: Floats) -> list[float]:
        """Weights in the network's own units."""
        return [weight * self.unit for weight in weights.tolist()]


def layers(network: Network, problem: Problem) -> list[Layer]:
    """The positive edges, and in a signed problem the negative ones."""
    return [Layer.of(network, sign) for sign in (1, -1)[: 1 + problem.signed]]


def expected(
    network: Network, problem: Problem, layer: Layer, membership: Ints, one: Ints, other: Ints
) -> list[float]:
    """The weight that the objective charges for between pairs of communities, or inside one.

    It includes the resolution. In a directed problem it is from `one` to `other` alone.
    """
    if problem.objective == "cpm":  # the resolution for each edge that there could be
        second = second_side(network) if problem.bipartite else None
        ones = np.ones(layer.size)
        out, into = (ones, ones) if second is None else (ones * ~second, ones * second)
        own, rate, unit = out * into, problem.resolution * (layer.sign > 0), 1.0
    else:  # the weight if the edges were rewired at random, with the same degrees
        out, into = layer.out_and_in() if problem.oriented else (layer.degrees(),) * 2
        own, rate, unit = 0 * out, problem.resolution / (out.sum() or 1), layer.unit
    out, into, own = (totals(membership, each) for each in (out, into, own))
    inside = one == other
    arcs = out[one] * into[other] - inside * own[one]
    if problem.bipartite:
        arcs += ~inside * out[other] * into[one]
    elif not problem.directed:
        arcs /= 1 + inside
    return [value * unit for value in (arcs * rate).tolist()]
