"""When two partitions count as the same, and which joins of groups could tie with the best."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ..problem.network import Network, Problem
from .exact import Costs, ExactObjective
from .formulas import copies, couplings, on_copies
from .whole import (
    Indices,
    Interrupted,
    Pair,
    common_divisor,
    distinct,
    first_alike,
    groups_of,
    pair_ends,
    pair_keys,
    poll,
)


class Counting:
    """The pairs that count: both have edges, and they are in one layer or are coupled."""

    def __init__(self, network: Network, problem: Problem) -> None:
        size, layers = len(network.nodes), len(network.layers) or 1
        layer, linked = np.array(network.layer or 0), np.zeros((layers, size), bool)
        linked[layer, network.source] = linked[layer, network.target] = True
        rows = np.broadcast_to(copies(network, problem), linked.shape)
        self.layers = [row[mask] for row, mask in zip(rows, linked, strict=True)]
        one, other = couplings(network, problem)
        both = linked.ravel()[one] & linked.ravel()[other]
        self.coupled = one[both], other[both]
        # Any other pair has a node without edges, or costs nothing. Its cost is made of these.
        self._coupling = problem.exact_coupling * (not both.all())
        self._resolution = problem.exact_resolution * (
            problem.objective == "cpm" and not linked.all()
        )

    def step(self, objective: ExactObjective) -> Fraction:
        """The scores of partitions that are alike differ by a multiple of this, which may be 0."""
        return common_divisor([self._coupling / objective.denominator, self._resolution])

    def alike(self, first: Indices, second: Indices) -> bool:
        """Whether two partitions agree on all those pairs."""
        one, other = self.coupled
        return np.array_equal(first[one] == first[other], second[one] == second[other]) and all(
            np.array_equal(first_alike(first[layer]), first_alike(second[layer]))
            for layer in self.layers
        )


def doubtful_joins(
    network: Network,
    problem: Problem,
    objective: ExactObjective,
    held: list[Pair],
    score: Fraction,
    interrupted: Interrupted = lambda: False,
) -> list[Pair]:
    """Pairs of groups, of which a partition joins one if it scores so much and differs from them.

    The groups are those that the `held` pairs of copies and the problem's own make.
    """
    counting, problem = Counting(network, problem), on_copies(network, problem, held)
    group = groups_of(objective.size, problem.together)
    sizes = np.bincount(group)
    if np.count_nonzero(sizes) == problem.communities:
        return []  # any join leaves too few communities
    costs, layers = Costs(objective, group), [distinct(group[each]) for each in counting.layers]
    coupled = pair_keys(*(group[end] for end in counting.coupled))

    # Of the pairs that do not count, only coupled ones can gain.
    others = np.setdiff1d(pair_keys(*(group[end] for end in couplings(network, problem))), coupled)
    for names in layers:
        others = others[~np.isin(pair_ends(others), names).all(axis=0)]
    low, high = pair_ends(others)
    gains = np.maximum(costs.of(low[low < high], high[low < high]), 0).sum()
    room = score - objective.score(group) - gains

    doubtful: set[Pair] = set()
    for low, high in _pairs(layers, distinct(coupled)):
        poll(interrupted)
        for where, cost, scale in costs.by_scale(low, high):
            near = where[cost >= math.ceil(min(room, 0) * scale)]
            near = near[sizes[low[near]] + sizes[high[near]] <= (problem.max_size or len(group))]
            doubtful.update(zip(low[near].tolist(), high[near].tolist(), strict=True))
    apart = np.sort(group[np.array(problem.apart, int)].reshape(-1, 2)).tolist()
    return sorted(doubtful - {(u, v) for u, v in apart})


def _pairs(layers: list[Indices], coupled: Indices) -> Iterator[tuple[Indices, Indices]]:
    """Those of distinct groups that are coupled or in one layer, lower first. Some come twice."""
    low, high = pair_ends(coupled)
    yield low[low < high], high[low < high]
    for names in layers:
        for count, name in enumerate(names):
            yield names[:count], np.full(count, name)
