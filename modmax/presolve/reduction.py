"""Making a problem smaller without changing its optimum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from msgspec import structs

from ..base.arrays import Floats, Ints, totals
from ..base.labels import as_pairs, by_size, components, lowest_members
from ..document.certificate import Certificate
from ..document.document import Document
from ..problem.canonical import Canonical
from ..problem.constraints import Freedom, colour_groups, sizes_of, violation
from ..problem.floor import weight_floor
from ..problem.instance import Instance
from ..problem.layers import copy_names, coupling_count, links, on_copies
from ..problem.network import Problem
from ..problem.objective import Objective, ordered_objective
from ..problem.steps import Steps
from ..running.budget import Budget
from ._dominance import follow_joins
from .dominance import find_joins
from .parts import find_parts

_UNDERFLOW = 1e-290  # far more than all that a sum loses by products too small for a double


@dataclass(frozen=True, eq=False)
class _Unreduced:
    """A document's problem before presolve. Its nodes are the groups that are held together.

    They are numbered in canonical order, and so are the groups of a reduction.
    """

    problem: Problem  # with its pairs on copies, if there are layers
    objective: Objective
    place: Ints  # of each of the network's nodes, or copies
    error: Floats  # bounds the rounding error in any sum of one node's costs
    colour: Ints  # labels that keep the pairs apart
    canonical: Canonical

    @classmethod
    def of(cls, document: Document, held: Sequence[tuple[int, int]] = ()) -> "_Unreduced":
        canonical, objective = ordered_objective(document.network, document.problem)
        network, problem, position = canonical
        ordered = on_copies(network, problem)
        together = [*ordered.together, *map(tuple, position[as_pairs(held)].tolist())]
        ordered = structs.replace(ordered, together=together)
        place = components(objective.size, *as_pairs(together).T)
        magnitude = (
            objective.strength
            + totals(objective.tail, np.abs(objective.weight), objective.size)
            + objective.null.magnitudes()
        )
        terms = len(network.source) + coupling_count(network, problem) + 16
        operations = 4 * (max(objective.size, objective.null.rank) + terms)  # in the longest chain
        error = totals(place, magnitude) * (operations * np.finfo(float).eps) + _UNDERFLOW
        colour = np.full(objective.size, -1, np.int32)
        if ordered.constrained:
            known = document.partitions[:1] if ordered.sized else []
            given = [by_size(np.array(each.membership)[lowest_members(position)]) for each in known]
            if given and not violation(network.nodes, ordered, given[0]):
                colour = given[0][lowest_members(place)]  # a search might not find another
            else:
                colour = colour_groups(copy_names(network, problem), ordered)
        objective = objective.contract(place) if together else objective
        problem = on_copies(document.network, document.problem)
        return cls(problem, objective, place[position], error, colour, canonical)

    @cached_property
    def step(self) -> float:
        """Every cost is a multiple of this, unless it is 0."""
        return Steps.of(self.canonical.network, self.canonical.problem).step

    def faint(self) -> Ints:
        """The network's nodes on negative edges whose null terms a double may be unable to show."""
        network, problem, position = self.canonical
        if not (problem.signed and problem.resolution):
            return np.empty(0, np.int32)
        weight, (source, target) = np.array(network.weight), links(network, problem)
        small = weight / np.abs(weight).max() * problem.resolution > -1e-100
        faint = np.flatnonzero((weight < 0) & small)
        return lowest_members(position).take(np.append(source[faint], target[faint]))

    def instance(self, group: Ints) -> Instance:
        """The instance whose nodes are these groups of this one's."""
        problem, objective = self.problem, self.objective.contract(group)
        if not problem.constrained:
            return Instance.free(objective)
        apart = np.unique(np.sort(group[self.place[as_pairs(problem.apart)]], axis=1), axis=0)
        colour = np.full(objective.size, -1, np.int32)
        np.maximum.at(colour, group, self.colour)
        (fewest, most), counted = problem.count_range(objective.size), problem.counted
        sizes = sizes_of(problem, group[self.place]) if problem.sized else None
        if sizes and sizes.least > 1:
            most, counted = min(most, sizes.counts[-1]), True
        return Instance(objective, apart, fewest, most, counted, colour, Freedom.of(problem), sizes)


@dataclass(frozen=True, eq=False)
class Reduction:
    """An instance whose nodes are groups of the network's nodes."""

    instance: Instance
    group: Ints  # the group of each node
    joins: Ints  # rows u, v, p, q: two nodes whose groups were joined, and α = p/q
    _unreduced: _Unreduced
    _parts: list[Ints] | None = None

    @classmethod
    def of(
        cls,
        document: Document,
        *,
        dominance: bool,
        held: Sequence[tuple[int, int]] = (),
        budget: Budget | None = None,
    ) -> "Reduction":
        """Merge the pairs held together and, if asked, those that the dominance rule joins.

        The rule keeps one optimum, but perhaps not all. `held` names further pairs to hold
        together: of copies, where layers are coupled. The end of the budget leaves fewer joins.
        """
        posed = _Unreduced.of(document, held)
        problem, size, joins = posed.problem, posed.objective.size, np.empty((0, 4), np.int32)
        if dominance and Freedom.of(problem).moves:
            movable = np.ones(size, bool)
            movable[posed.place[as_pairs(problem.apart)]] = False
            joins = find_joins(
                posed.objective, posed.error, movable, posed.step, budget or Budget()
            )
        group = components(size, joins[:, 0], joins[:, 1])
        joins[:, :2] = lowest_members(posed.place)[joins[:, :2]]
        return cls(posed.instance(group), group[posed.place], joins, posed)

    @classmethod
    def stated_in(cls, document: Document, certificate: Certificate) -> "Reduction":
        """The reduction that a certificate describes, so that its leaves can be built on.

        The checker must have accepted it.
        """
        posed, joins = _Unreduced.of(document), np.array(certificate.joins, np.int32).reshape(-1, 4)
        group = components(posed.objective.size, *posed.place[joins[:, :2]].T)
        listed = [group[posed.place[names]] for names in certificate.parts]
        # A part's groups are renumbered among themselves, so that they ascend as they are listed.
        number, parts = np.arange(group.max() + 1, dtype=np.int32), list(map(np.sort, listed))
        for old, new in zip(listed, parts, strict=True):
            number[old] = new
        group = number[group]
        return cls(posed.instance(group), group[posed.place], joins, posed, parts)

    @cached_property
    def floor(self) -> float | None:
        """The weight to which the instance raises lower ones, which a certificate must state."""
        return weight_floor(*self._unreduced.canonical[:2])

    @cached_property
    def first(self) -> Ints:
        """The lowest node of each group, which names it."""
        return lowest_members(self.group)

    @cached_property
    def parts(self) -> list[Ints]:
        """Sets of two or more groups to solve apart, since no pair across them can gain."""
        if self._parts is not None:
            return self._parts
        posed = self._unreduced
        error = totals(self.group[lowest_members(posed.place)], posed.error)
        return find_parts(self.instance, error, posed.step, self.group[posed.faint()])

    def with_penalty(self, pairs: Ints, penalty: float) -> "Reduction":
        """The reduction in which these pairs of groups cost more. It must have no joins."""
        objective = self.instance.objective.with_penalty(pairs, penalty)
        return replace(
            self, instance=replace(self.instance, objective=objective), _parts=self.parts
        )

    def shrink(self, membership: list[int]) -> Ints:
        """A partition of the groups that scores no less than this partition of the nodes."""
        posed, joins = self._unreduced, self.joins.copy()
        joins[:, :2] = posed.place[joins[:, :2]]
        labels = by_size(np.array(membership)[lowest_members(posed.place)])
        return by_size(follow_joins(posed.objective, joins, labels)[posed.place[self.first]])
