"""The groups and parts of a certificate, and the conditions under which they lose no optimum."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from ..document.certificate import Certificate, Join
from ..problem.network import Network, Problem
from .exact import Costs, ExactObjective, Indices, Interrupted, pair_ends, poll, require

Pair = tuple[int, int]


@dataclass(frozen=True)
class Part:
    """Groups that are bounded by one tree. `apart` holds positions in `groups`, lower first."""

    groups: Indices
    apart: set[Pair] = field(default_factory=set)


def lowest_linked(pairs: Iterable[Pair]) -> dict[int, int]:
    """The lowest node in the component of each node that is not itself the lowest."""
    above: dict[int, int] = {}

    def root(node: int) -> int:
        while node in above:
            above[node] = above.get(above[node], above[node])
            node = above[node]
        return node

    for u, v in pairs:
        low, high = sorted((root(u), root(v)))
        if low != high:
            above[high] = low
    return {node: root(node) for node in above}


def check_reductions(network: Network, problem: Problem, certificate: Certificate) -> None:
    """Raises CheckError unless the joins and parts are safe."""
    objective = ExactObjective(network, problem)
    group = find_groups(objective, problem, certificate.joins)
    find_parts(problem, group, Costs(objective, group), certificate.parts)


def find_groups(
    objective: ExactObjective,
    problem: Problem,
    joins: list[Join],
    interrupted: Interrupted = lambda: False,
) -> Indices:
    """The group of each node, named by its lowest node, once it is clear that the joins are safe.

    They must keep an optimum.
    """
    if joins:
        require(problem.communities is None, "no join is safe with an exact number of communities")
        merged = _MergedCosts(objective, problem)
        for u, v, p, q in joins:
            poll(interrupted)
            unsafe = f"the join of node {u} to node {v} is unsafe"
            require(max(u, v) < objective.size, f"{unsafe}: there is no such node")
            one, other = merged.group_of(u), merged.group_of(v)
            if one != other:
                moved = {one, other} if p else {one}
                require(not moved & merged.held_apart, f"{unsafe}: it moves a node held apart")
                require(merged.dominates(one, other, p, q), f"{unsafe}: the rule fails")
                merged.join(one, other)
    return _named_groups(objective.size, [*problem.together, *(join[:2] for join in joins)])


def _named_groups(size: int, pairs: Iterable[Pair]) -> Indices:
    lowest = lowest_linked(pairs)
    group = np.arange(size, dtype=np.int64)
    group[list(lowest)] = list(lowest.values())
    return group


class _MergedCosts:
    """Costs between groups, as they are joined: c_uw = link[u][w] − Σ left[u]·right[w]."""

    def __init__(self, objective: ExactObjective, problem: Problem) -> None:
        group = _named_groups(objective.size, problem.together)
        self._above: list[int] = group.tolist()
        self.held_apart = {self._above[node] for pair in problem.apart for node in pair}
        self._link: dict[int, dict[int, int]] = {name: {} for name in self._above}
        tails, heads = group[objective.tail].tolist(), group[objective.head].tolist()
        for u, w, weight in zip(tails, heads, objective.weight, strict=True):
            if u != w:
                self._link[u][w] = self._link[w][u] = self._link[u].get(w, 0) + weight
        nulls = objective.merged_nulls(group)
        self._left = [side for out, into in nulls for side in (out, into)]
        self._right = [side.copy() for out, into in nulls for side in (into, out)]
        self._totals = [abs(right).sum() for right in self._right]

    def group_of(self, node: int) -> int:
        """The node that stands for this node's group."""
        while (above := self._above[node]) != node:
            self._above[node], node = self._above[above], above
        return node

    def dominates(self, u: int, v: int, p: int, q: int) -> bool:
        """Whether (p + q)·c_uv ≥ Σ |q·c_uw − p·c_vw|, over all other w."""
        of_u, of_v = self._link[u], self._link[v]
        terms = list(zip(self._left, self._right, self._totals, strict=True))
        cost = of_u.get(v, 0) - sum(left[u] * right[v] for left, right, _ in terms)

        def sum_at_most(groups: set[int]) -> int:
            """Exact in these groups, which include all with a link that counts."""
            near = list(groups - {u, v})
            exact = np.array([q * of_u.get(w, 0) - p * of_v.get(w, 0) for w in near], object)
            rest = 0
            for left, right, total in terms:
                factor = q * left[u] - p * left[v]
                exact -= factor * right[near]
                rest += abs(factor) * (total - abs(right[[u, v, *near]]).sum())
            return int(abs(exact).sum() + rest)

        room = (p + q) * cost
        linked = {*of_u, *(of_v if p else ())}
        return sum_at_most(linked) <= room or sum_at_most(set(self._link)) <= room

    def join(self, u: int, v: int) -> None:
        """Make one group of two. The one with more links stands for both."""
        if len(self._link[u]) > len(self._link[v]):
            u, v = v, u
        for w, weight in self._link.pop(u).items():
            del self._link[w][u]
            if w != v:
                self._link[v][w] = self._link[w][v] = self._link[v].get(w, 0) + weight
        for side in (*self._left, *self._right):
            side[v] += side[u]
        self._above[u] = v
        if u in self.held_apart:
            self.held_apart.add(v)


def find_parts(
    problem: Problem,
    group: Indices,
    costs: Costs,
    listed: list[list[int]],
    interrupted: Interrupted = lambda: False,
) -> list[Part]:
    """The listed parts, once it is clear that nothing is gained by a community across parts."""
    size = len(group)
    home = -1 - np.arange(size)  # a group in no part has a number to itself
    position = np.zeros(size, np.int64)
    for number, names in enumerate(listed):
        require(
            names and all(0 <= name < size and group[name] == name for name in names),
            f"part {number} is empty or lists a node that does not name a group",
        )
        require(len(set(names)) == len(names), f"part {number} lists a group twice")
        require((home[names] < 0).all(), f"part {number} shares a group with an earlier part")
        home[names], position[names] = number, np.arange(len(names))

    require(
        not problem.counted or (len(listed) == 1 and (home[group] == 0).all()),
        "a set number of communities needs one part that holds every group",
    )
    for one, other in chain(
        [pair_ends(costs.links)],
        ((costs.signed[:count], np.full(count, name)) for count, name in enumerate(costs.signed)),
    ):  # no other pair can gain
        poll(interrupted)
        across = home[one] != home[other]
        require(
            (costs.of(one[across], other[across]) <= 0).all(),
            "a pair of groups in different parts would gain by sharing a community",
        )

    parts = [Part(np.array(names, np.int64)) for names in listed]
    for u, v in problem.apart:
        low, high = sorted((group[u], group[v]), key=position.__getitem__)
        require(low != high, f"nodes {u} and {v} must be both together and apart")
        if home[low] == home[high]:
            parts[home[low]].apart.add((int(position[low]), int(position[high])))
    return parts
