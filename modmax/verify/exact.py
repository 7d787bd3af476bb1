"""The exact score of a partition, and the exact cost of a pair of groups."""

import math
from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..problem.network import Network, Problem
from .forms import Form
from .formulas import copies, forms_of, unit_of, whole_layers
from .whole import (
    BATCH,
    Indices,
    Interrupted,
    Labels,
    Pair,
    Wholes,
    common_divisor,
    distinct,
    largest,
    pair_ends,
    pair_keys,
    poll,
    require,
    whole_type,
)


class ExactObjective:
    """The score as a sum of forms. Each has its own scale, so numbers stay as short as they can."""

    def __init__(
        self,
        network: Network,
        problem: Problem,
        floor: float | None = None,
        interrupted: Interrupted = lambda: False,
    ) -> None:
        require(floor is None or problem.objective == "cpm", "only CPM allows a floor on weights")
        self._network, self._floor = network, floor
        self._layers = whole_layers(network, floor, interrupted)
        poll(interrupted)
        self._pose(problem)

    def _pose(self, problem: Problem) -> None:
        network, self._problem = self._network, problem
        self.size, self.unit = copies(network, problem).size, unit_of(network, problem, self._floor)
        self._forms, self.denominator = forms_of(network, problem, *self._layers)
        self._penalties: list[Form] = []
        self._step: Fraction | None = None

    def at(self, problem: Problem) -> "ExactObjective":
        """That of the same network at another resolution or coupling, without penalties."""
        new = copy(self)
        new._pose(problem)
        return new

    def with_penalty(self, pairs: list[Pair], penalty: Fraction) -> "ExactObjective":
        """The score less a penalty for each of these pairs that shares a community."""
        new, (one, other) = copy(self), np.array(pairs, np.int64).T
        new._penalties, new._step = [*self._penalties, Form.of_ties(one, other, -penalty)], None
        return new

    def with_floor(self, floor: float | None) -> "ExactObjective":
        """The score if weights are raised to a floor, which under CPM is never lower."""
        if floor == self._floor:
            return self
        new = ExactObjective(self._network, self._problem, floor)
        new._penalties = self._penalties
        return new

    @property
    def forms(self) -> list[Form]:
        """Its summands."""
        return self._forms + self._penalties

    def score(self, labels: Labels) -> Fraction:
        """The score of a partition."""
        return sum((form.score(labels) for form in self.forms), Fraction(0))

    @property
    def step(self) -> Fraction:
        """The cost of every pair is a multiple of this."""
        if self._step is None:
            links = copy(self)
            links._forms = [replace(form, nulls=[]) for form in self._forms]
            costs = Costs(links, np.arange(self.size))
            divisors = [
                Fraction(math.gcd(*cost.tolist()), scale)
                for pairs in costs.candidates()
                for _, cost, scale in costs.by_scale(*pairs)
            ] + [
                Fraction(math.gcd(*left) * math.gcd(*right), form.scale)
                for form in self._forms
                for left, right in form.products()
            ]
            self._step = common_divisor(divisors)
        return self._step or self.unit


class Costs:
    """What the score gains when two distinct groups of nodes share a community."""

    def __init__(self, objective: ExactObjective, group: Indices) -> None:
        self.unit = objective.unit
        self._forms = [_FormCosts(form.between(group)) for form in objective.forms]
        self._everywhere = [form for form in self._forms if not len(form.members)]
        self._home = np.full(objective.size, -2)  # the form that has a group, or −1 for several
        for number, form in enumerate(self._forms):
            self._home[form.members] = np.where(self._home[form.members] == -2, number, -1)

    def by_scale(self, one: Indices, other: Indices) -> Iterator[tuple[Indices, Wholes, int]]:
        """Some of the pairs' positions, their costs times a scale, and that scale; until all came.

        The costs are in 64 bits if they fit, so arithmetic on them may overflow.
        """
        home = np.maximum(self._home[one], self._home[other])
        for number in np.flatnonzero(np.bincount(home + 1)) - 1:
            where = np.flatnonzero(home == number)
            forms = self._forms if number < 0 else [self._forms[number], *self._everywhere]
            scale = math.lcm(*(form.scale for form in forms))
            kind = whole_type(sum(form.largest * scale // form.scale for form in forms))
            cost: Wholes = np.zeros(len(where), kind)
            for form in forms:
                form.add_to(cost, one[where], other[where], scale // form.scale)
            yield where, cost, scale

    def of(self, one: Indices, other: Indices) -> Wholes:
        """The cost of each pair, as a Fraction."""
        costs = np.zeros(len(one), object)
        for where, cost, scale in self.by_scale(one, other):
            costs[where] = [Fraction(each, scale) for each in cost.tolist()]
        return costs

    def candidates(self) -> Iterator[tuple[Indices, Indices]]:
        """In batches, and once each, the pairs that are linked or that a null term attracts.

        No other has a positive cost.
        """
        links, attracting = distinct(*(form.keys for form in self._forms)), defaultdict(list)
        for form in self._forms:
            for name in form.attracted.tolist():
                attracting[name].append(form.attracted)
        low, high = pair_ends(links)
        waiting, count = [links[~np.isin(low, list(attracting))]], 0
        for name, sets in attracting.items():
            linked = high[slice(*np.searchsorted(low, [name, name + 1]))]
            waiting.append(name << 32 | distinct(linked, *(each[each > name] for each in sets)))
            if (count := count + len(waiting[-1])) > BATCH:
                yield from _batches(waiting)
                waiting, count = [links[:0]], 0
        yield from _batches(waiting)


def _batches(runs: list[Indices]) -> Iterator[tuple[Indices, Indices]]:
    keys = np.concatenate(runs)
    return (pair_ends(keys[start : start + BATCH]) for start in range(0, len(keys), BATCH))


class _FormCosts:
    """One form between groups, ready for looking up pairs."""

    def __init__(self, form: Form) -> None:
        self.scale, self.members, self.keys = form.scale, form.members, form.one << 32 | form.other
        products = form.products()
        self.largest = largest(form.weight) + sum(largest(x) * largest(z) for x, z in products)
        kind = whole_type(self.largest)
        self._weight: Wholes = form.weight.astype(kind)
        # A group that is no member finds the 0 at the end.
        self._products: list[list[Wholes]] = [
            [np.append(side, 0).astype(kind) for side in product] for product in products
        ]
        gaining = [(out < 0) | (into > 0) for out, into in form.nulls if (out < 0).any()]
        self.attracted = form.members[np.any(gaining, 0)] if gaining else form.members[:0]

    def add_to(self, cost: Wholes, one: Indices, other: Indices, factor: int) -> None:
        """Add its costs of these pairs, times a factor."""
        own = np.zeros(len(one), self._weight.dtype)
        place = _places(self.keys, pair_keys(one, other))
        own[place >= 0] = self._weight[place[place >= 0]]
        if self._products:
            u, v = _places(self.members, one), _places(self.members, other)
            for left, right in self._products:
                own -= left[u] * right[v]
        cost += own.astype(cost.dtype, copy=False) * factor


def _places(ordered: Indices, wanted: Indices) -> Indices:
    """The position of each among these distinct, rising numbers, or −1."""
    if not len(ordered):
        return np.full(len(wanted), -1)
    place = np.searchsorted(ordered[:-1], wanted)
    return np.where(ordered[place] == wanted, place, -1)
