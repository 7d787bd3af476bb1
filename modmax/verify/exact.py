"""Scores in whole numbers. They are Python's, unless a bound shows that 64 bits hold them."""

import math
from collections.abc import Callable
from copy import copy
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.errors import CheckError
from ..problem.network import Network, Problem, score_unit, second_side

Indices = NDArray[np.int64]
Labels = NDArray[np.int32] | Indices
Integers = NDArray[np.object_]
Wholes = NDArray[Any]  # of a `whole_type`
Interrupted = Callable[[], bool]


def require(holds: object, otherwise: str) -> None:
    """Refuse, with a reason, unless the condition holds."""
    if not holds:
        raise CheckError(otherwise)


def poll(interrupted: Interrupted) -> None:
    """An unfinished check is a failed one."""
    require(not interrupted(), "the check was interrupted before it ended")


def whole_type(largest: int) -> type:
    """The quickest type of array that holds every whole number of up to this magnitude."""
    return np.int64 if largest < 2**63 else object


def pair_keys(one: Indices, other: Indices) -> Indices:
    """One number for each unordered pair of indices, which are below 2**31."""
    keys: Indices = np.minimum(one, other) << 32 | np.maximum(one, other)
    return keys


def pair_ends(keys: Indices) -> tuple[Indices, Indices]:
    """The lower and the higher index of each pair."""
    return keys >> 32, keys & 0xFFFFFFFF


def tally(keys: Indices, amounts: Wholes) -> tuple[Indices, Wholes]:
    """The distinct keys in order, and the sum of the amounts of each."""
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    first = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[first], np.add.reduceat(amounts[order], first)


class ExactObjective:
    """Q·scale = offset + Σ (weight_uv − Σ out_u·into_v) over the ordered pairs in one community."""

    def __init__(self, network: Network, problem: Problem) -> None:
        self.size, self.unit = len(network.nodes), Fraction(score_unit(network, problem))
        self._oriented = problem.oriented
        self.tail = np.array(network.source, np.int64)
        self.head = np.array(network.target, np.int64)
        weight, factor = _whole(network.weight)
        if not problem.oriented:
            self.tail, self.head = np.append(self.tail, self.head), np.append(self.head, self.tail)
            weight = np.append(weight, weight)
        if problem.objective == "cpm":
            layers = [_potts_layer(network, problem, weight, factor)]
        else:
            layers = _modularity_layers(self.tail, self.head, weight, self.size, problem)

        self.scale = math.lcm(*(x.denominator for k in layers for x in (k.worth, k.null)))
        self.weight: Integers = np.sum([k.weight * int(k.worth * self.scale) for k in layers], 0)
        self.nulls = [(k.out * int(k.null * self.scale), k.into) for k in layers if k.null]
        # Under CPM a node pays no null term with itself.
        own = (out @ into for out, into in self.nulls if problem.objective == "cpm")
        self._offset: int = sum(own)

    @cached_property
    def step(self) -> Fraction:
        """The cost of every pair is a multiple of this."""
        proper = self.tail != self.head
        weights = self.weight[proper]
        if self._oriented:
            _, weights = tally(pair_keys(self.tail, self.head)[proper], weights)
        nulls = (
            math.gcd(*out) * math.gcd(*into) * (2 if _parallel(out, into) else 1)
            for out, into in self.nulls
        )
        return Fraction(
            math.gcd(math.gcd(*weights) * (1 if self._oriented else 2), *nulls) or 1, self.scale
        )

    def with_penalty(self, pairs: list[tuple[int, int]], penalty: Fraction) -> "ExactObjective":
        """The score less a penalty for each of these pairs that shares a community."""
        arcs, worth = [*pairs, *((v, u) for u, v in pairs)], penalty / 2  # as an undirected edge
        new, factor = copy(self), (worth * self.scale).denominator
        vars(new).pop("step", None)
        new.scale, new._offset = self.scale * factor, self._offset * factor
        new.nulls = [(out * factor, into) for out, into in self.nulls]
        tail, head = np.array(arcs, np.int64).T
        new.tail, new.head = np.append(self.tail, tail), np.append(self.head, head)
        penalties = np.full(len(arcs), -int(worth * new.scale), object)
        new.weight = np.append(self.weight * factor, penalties)
        return new

    def merged_nulls(self, labels: Labels) -> list[tuple[Integers, Integers]]:
        """`out` and `into` of each label, which is below the number of nodes."""
        return [
            (sums(labels, out, self.size), sums(labels, into, self.size))
            for out, into in self.nulls
        ]

    def score(self, labels: Labels) -> Fraction:
        """The score of a partition."""
        inside = self.weight[labels[self.tail] == labels[self.head]].sum()
        null = sum((out * into).sum() for out, into in self.merged_nulls(labels))
        return Fraction(self._offset + inside - null, self.scale)


class Costs:
    """What Q·scale gains when two groups of nodes share a community."""

    def __init__(self, objective: ExactObjective, group: Indices) -> None:
        tail, head = group[objective.tail], group[objective.head]
        self.scale, self.unit = objective.scale, objective.unit
        self.links, weight = tally(
            pair_keys(tail, head)[tail != head], objective.weight[tail != head]
        )
        nulls = objective.merged_nulls(group)
        null = sum(2 * abs(out).max(initial=1) * abs(into).max(initial=1) for out, into in nulls)
        kind = whole_type(abs(weight).max(initial=0) + null)
        self._weight: Wholes = weight.astype(kind)
        self._nulls: list[tuple[Wholes, Wholes]] = [
            (out.astype(kind), into.astype(kind)) for out, into in nulls
        ]
        self._attracted = attracted = np.zeros(objective.size, bool)
        for out, into in self._nulls:
            if (out < 0).any():
                attracted |= (out < 0) | (into > 0)
        self.signed = np.flatnonzero(attracted)  # the groups between which a null term gains

    def of(self, one: Indices, other: Indices) -> Integers:
        """The cost of each pair of distinct groups."""
        return self.compact(one, other).astype(object, copy=False)

    def compact(self, one: Indices, other: Indices) -> Wholes:
        """The same, in 64 bits if every cost fits. Arithmetic on these may overflow."""
        keys = pair_keys(one, other)
        cost = np.zeros(len(keys), self._weight.dtype)
        if len(self.links):
            place = np.searchsorted(self.links[:-1], keys)
            linked = self.links[place] == keys
            cost[linked] = self._weight[place[linked]]
        for out, into in self._nulls:
            cost -= out[one] * into[other] + out[other] * into[one]
        return cost

    def gains(self, interrupted: Interrupted) -> Fraction:
        """Σ max(0, cost) over all pairs.

        A pair gains only if it is linked, or if a null term attracts its groups.
        """
        one, other = pair_ends(self.links)
        plain = ~(self._attracted[one] & self._attracted[other])
        total = np.maximum(self.of(one[plain], other[plain]), 0).sum()
        for count, group in enumerate(self.signed):
            poll(interrupted)
            total += np.maximum(self.of(self.signed[:count], np.full(count, group)), 0).sum()
        return Fraction(total, self.scale)


class _Layer(NamedTuple):
    """The ordered pair u, v adds worth·weight_uv − null·out_u·into_v to the score."""

    weight: Integers  # of each arc
    worth: Fraction
    out: Integers
    into: Integers
    null: Fraction


def _modularity_layers(
    tail: Indices, head: Indices, weight: Integers, size: int, problem: Problem
) -> list[_Layer]:
    """One for each sign. The total of the negative arcs is negative, so their null term gains."""
    layers = []
    for arcs in (weight > 0, weight < 0):
        layer = np.where(arcs, weight, 0)
        if total := layer.sum():
            own_share = total > 0 and problem.objective == "rubinov-sporns"
            worth = Fraction(1, total if own_share else abs(weight).sum())
            out, into = sums(tail, abs(layer), size), sums(head, abs(layer), size)
            layers.append(_Layer(layer, worth, out, into, worth * problem.exact_resolution / total))
    return layers


def _potts_layer(network: Network, problem: Problem, weight: Integers, factor: Fraction) -> _Layer:
    out = into = np.ones(len(network.nodes), object)
    if problem.bipartite:
        into = second_side(network).astype(int).astype(object)
        out = 1 - into
    share = Fraction(1, 1 if problem.oriented else 2)  # of an edge, for each of its arcs
    return _Layer(weight, share * factor, out, into, share * problem.exact_resolution)


def _parallel(out: Integers, into: Integers) -> bool:
    """Whether out_u·into_v = out_v·into_u for every pair. `into` is not negative, nor all 0."""
    return bool((out * into.sum() == into * out.sum()).all())


def _whole(weights: list[float]) -> tuple[Integers, Fraction]:
    """The decimals that the weights print as, over their common factor; and that factor."""
    decimals = {weight: Fraction(repr(float(weight))) for weight in set(weights)}
    factor = Fraction(
        math.gcd(*(decimal.numerator for decimal in decimals.values())),
        math.lcm(*(decimal.denominator for decimal in decimals.values())),
    )
    whole = {weight: decimal // factor for weight, decimal in decimals.items()}
    return np.array([whole[weight] for weight in weights], object), factor


def sums(labels: Labels, amounts: Integers, size: int) -> Integers:
    """The total amount of each label below `size`."""
    totals = np.zeros(size, object)
    np.add.at(totals, labels, amounts)
    return totals
