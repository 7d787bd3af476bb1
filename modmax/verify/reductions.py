"""The groups and parts of a certificate, and the conditions under which they lose no optimum.

Where layers are coupled, the nodes here are copies, also in the problem's pairs.
"""

from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from msgspec.structs import replace

from ..document.certificate import Certificate, Join
from ..problem.network import Network, Problem
from .exact import Costs, ExactObjective
from .formulas import on_copies
from .merging import Merging
from .whole import Indices, Interrupted, Pair, groups_of, poll, require, total


@dataclass(frozen=True)
class Part:
    """Groups that are bounded by one tree. `apart` holds positions in `groups`, lower first."""

    groups: Indices
    sizes: Indices  # how many nodes each group has
    apart: set[Pair] = field(default_factory=set)


def as_proved(
    network: Network, problem: Problem, certificate: Certificate, held: list[Pair]
) -> Problem:
    """The constraints that a certificate may rely on. Without some, its bound only holds more."""
    problem = on_copies(network, problem, held)
    return replace(problem, min_size=None, max_size=None) if certificate.free else problem


def check_reductions(network: Network, problem: Problem, certificate: Certificate) -> None:
    """Raises CheckError unless the joins and parts are safe."""
    objective = ExactObjective(network, problem, certificate.floor)
    problem = as_proved(network, problem, certificate, [])
    group = find_groups(objective, problem, certificate.joins)
    find_parts(problem, group, Costs(objective, group), certificate.parts)


def find_groups(
    objective: ExactObjective,
    problem: Problem,
    joins: list[Join],
    interrupted: Interrupted = lambda: False,
) -> Indices:
    """The group of each node, named by its lowest node, if the joins keep an optimum."""
    if joins:
        require(problem.communities is None, "no join is safe with an exact number of communities")
        require(not problem.sized, "no join is safe with limits on size")
        merging = Merging(objective, groups_of(objective.size, problem.together))
        held_apart = {merging.group_of(node) for pair in problem.apart for node in pair}
        for u, v, p, q in joins:
            poll(interrupted)
            unsafe = f"the join of node {u} to node {v} is unsafe"
            require(max(u, v) < objective.size, f"{unsafe}: there is no such node")
            one, other = merging.group_of(u), merging.group_of(v)
            if one != other:
                moved = {one, other} if p else {one}
                require(not moved & held_apart, f"{unsafe}: it moves a node held apart")
                require(merging.dominates(one, other, p, q), f"{unsafe}: the rule fails")
                both = merging.join(one, other)
                if other in held_apart:
                    held_apart.add(both)
    return groups_of(objective.size, [*problem.together, *(join[:2] for join in joins)])


def find_parts(
    problem: Problem,
    group: Indices,
    costs: Costs,
    listed: list[list[int]],
    interrupted: Interrupted = lambda: False,
) -> tuple[list[Part], Fraction]:
    """The listed parts, if no pair across them gains; and Σ max(0, cost) over all pairs."""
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
        not (problem.counted or (problem.min_size or 1) > 1)
        or (len(listed) == 1 and (home[group] == 0).all()),
        "a set number of communities, or a least size, needs one part that holds every group",
    )

    gains = Fraction(0)
    for one, other in costs.candidates():
        poll(interrupted)
        for where, cost, scale in costs.by_scale(one, other):
            gaining = cost > 0
            require(
                (home[one[where[gaining]]] == home[other[where[gaining]]]).all(),
                "a pair of groups in different parts would gain by sharing a community",
            )
            gains += Fraction(total(cost[gaining]), scale)

    sizes = np.bincount(group)
    parts = [Part(np.array(names, np.int64), sizes[names]) for names in listed]
    for u, v in problem.apart:
        low, high = sorted((group[u], group[v]), key=position.__getitem__)
        require(low != high, f"nodes {u} and {v} must be both together and apart")
        if home[low] == home[high]:
            parts[home[low]].apart.add((int(position[low]), int(position[high])))
    return parts, gains
