"""The groups and parts of a certificate, and the conditions under which they lose no optimum."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ..model.network import Network, Problem
from .exact import Costs, Indices, pair_ends, require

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


def find_groups(network: Network, problem: Problem, joins: list[Pair]) -> Indices:
    """The group of each node, named by its lowest node."""
    if joins:
        _check_joins(network, problem, joins)
    lowest = lowest_linked([*problem.together, *joins])
    group = np.arange(len(network.nodes), dtype=np.int64)
    group[list(lowest)] = list(lowest.values())
    return group


def _check_joins(network: Network, problem: Problem, joins: list[Pair]) -> None:
    require(
        not (problem.oriented or problem.constrained)
        and problem.exact_resolution <= 1
        and min(network.weight) > 0,
        "a join is safe only in an undirected problem with resolution at most 1, "
        "no constraints and no negative weights",
    )
    ends, far_ends = network.source + network.target, network.target + network.source
    degree, neighbour_of = np.bincount(ends), dict(zip(ends, far_ends, strict=True))
    for leaf, neighbour in joins:
        require(
            neighbour_of.get(leaf) == neighbour and degree[leaf] == 1,  # a loop counts twice
            f"the join of node {leaf} to node {neighbour} is unsafe: "
            "the first must have one edge, to the second, and no loop",
        )


def find_parts(
    problem: Problem, group: Indices, costs: Costs, listed: list[list[int]]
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
        require((np.diff(names) > 0).all(), f"part {number} is not in ascending order")
        require((home[names] < 0).all(), f"part {number} shares a group with an earlier part")
        home[names], position[names] = number, np.arange(len(names))

    require(
        not problem.counted or (len(listed) == 1 and (home[group] == 0).all()),
        "a set number of communities needs one part that holds every group",
    )
    require(
        len(np.unique(home[costs.signed])) <= 1,
        "groups that touch negative edges lie in different parts",
    )
    one, other = pair_ends(costs.links)
    require((home[one] == home[other]).all(), "an edge runs between different parts")

    parts = [Part(np.array(names, np.int64)) for names in listed]
    for u, v in problem.apart:
        low, high = sorted((group[u], group[v]))
        require(low != high, f"nodes {u} and {v} must be both together and apart")
        if home[low] == home[high]:
            parts[home[low]].apart.add((int(position[low]), int(position[high])))
    return parts
