"""Modularity in whole numbers. Weights and costs are Python integers, which cannot overflow."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..model.errors import CheckError
from ..model.network import Network, Problem

Indices = NDArray[np.int64]
Integers = NDArray[np.object_]
Interrupted = Callable[[], bool]


def require(holds: object, otherwise: str) -> None:
    """Refuse, with a reason, unless the condition holds."""
    if not holds:
        raise CheckError(otherwise)


def poll(interrupted: Interrupted) -> None:
    """An unfinished check is a failed one."""
    require(not interrupted(), "the check was interrupted before it ended")


def pair_keys(one: Indices, other: Indices) -> Indices:
    """One number for each unordered pair of indices, which are below 2**31."""
    keys: Indices = np.minimum(one, other) << 32 | np.maximum(one, other)
    return keys


def pair_ends(keys: Indices) -> tuple[Indices, Indices]:
    """The lower and the higher index of each pair."""
    return keys >> 32, keys & 0xFFFFFFFF


def tally(keys: Indices, amounts: Integers) -> tuple[Indices, Integers]:
    """The distinct keys in order, and the sum of the amounts of each."""
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    first = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[first], np.add.reduceat(amounts[order], first)


class Modularity:
    """Q·scale = Σ (weight_uv − Σ_signs out_u·into_v) over the ordered pairs in one community."""

    def __init__(self, network: Network, problem: Problem) -> None:
        self.size = len(network.nodes)
        self.tail = np.array(network.source, np.int64)
        self.head = np.array(network.target, np.int64)
        weight = _whole(network.weight)
        if not problem.oriented:
            self.tail, self.head = np.append(self.tail, self.head), np.append(self.head, self.tail)
            weight = np.append(weight, weight)
        layers = [np.where(arcs, weight, 0) for arcs in (weight > 0, weight < 0) if arcs.any()]
        totals = [abs(layer.sum()) for layer in layers]
        resolution, common = problem.exact_resolution, math.lcm(*totals)

        self.scale: int = resolution.denominator * sum(totals) * common
        self.step = Fraction(1 if problem.oriented else 2, self.scale)
        self.weight: Integers = weight * (resolution.denominator * common)
        # `out` keeps the sign of its layer, so that the null term of negative arcs is a gain.
        self.nulls = [
            (
                _sums(self.tail, layer, self.size) * (resolution.numerator * common // total),
                _sums(self.head, abs(layer), self.size),
            )
            for layer, total in zip(layers, totals, strict=True)
        ]

    def merged_nulls(self, labels: Indices) -> list[tuple[Integers, Integers]]:
        """`out` and `into` of each label, which is below the number of nodes."""
        return [
            (_sums(labels, out, self.size), _sums(labels, into, self.size))
            for out, into in self.nulls
        ]

    def score(self, labels: Indices) -> Fraction:
        """The modularity of a partition."""
        inside = self.weight[labels[self.tail] == labels[self.head]].sum()
        null = sum((out * into).sum() for out, into in self.merged_nulls(labels))
        return Fraction(inside - null, self.scale)


class Costs:
    """What modularity·scale gains when two groups of nodes share a community."""

    def __init__(self, modularity: Modularity, group: Indices) -> None:
        tail, head = group[modularity.tail], group[modularity.head]
        self.scale = modularity.scale
        self.signed = np.union1d(tail[modularity.weight < 0], head[modularity.weight < 0])
        self.links, self._weight = tally(
            pair_keys(tail, head)[tail != head], modularity.weight[tail != head]
        )
        self._nulls = modularity.merged_nulls(group)

    def of(self, one: Indices, other: Indices) -> Integers:
        """The cost of each pair of distinct groups."""
        keys = pair_keys(one, other)
        linked = np.searchsorted(self.links, keys, "right") > np.searchsorted(self.links, keys)
        cost = np.zeros(len(keys), object)
        cost[linked] = self._weight[np.searchsorted(self.links, keys[linked])]
        for out, into in self._nulls:
            cost -= out[one] * into[other] + out[other] * into[one]
        return cost

    def gains(self, interrupted: Interrupted) -> Fraction:
        """Σ max(0, cost) over all pairs, in units of modularity.

        A pair gains only if it is linked, or if both its groups touch a negative edge.
        """
        one, other = pair_ends(self.links)
        plain = ~(np.isin(one, self.signed) & np.isin(other, self.signed))
        total = np.maximum(self.of(one[plain], other[plain]), 0).sum()
        for count, group in enumerate(self.signed):
            poll(interrupted)
            total += np.maximum(self.of(self.signed[:count], np.full(count, group)), 0).sum()
        return Fraction(total, self.scale)


def _decimal(number: float) -> Fraction:
    """The decimal that a double prints as, so that 0.1 is a tenth."""
    return Fraction(repr(float(number)))


def _whole(weights: list[float]) -> Integers:
    """The weights divided by their common factor."""
    decimals = {weight: _decimal(weight) for weight in set(weights)}
    unit = Fraction(
        math.gcd(*(decimal.numerator for decimal in decimals.values())),
        math.lcm(*(decimal.denominator for decimal in decimals.values())),
    )
    whole = {weight: decimal // unit for weight, decimal in decimals.items()}
    return np.array([whole[weight] for weight in weights], object)


def _sums(labels: Indices, amounts: Integers, size: int) -> Integers:
    sums = np.zeros(size, object)
    np.add.at(sums, labels, amounts)
    return sums
