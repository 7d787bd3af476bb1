"""Cores as data: the groups that every partition near the best keeps together."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise, takewhile
from typing import Annotated

import numpy as np
from msgspec import Meta, Struct
from msgspec.structs import replace
from numpy.typing import ArrayLike, NDArray

from ..base.arrays import Ints
from ..base.labels import by_size
from ..problem.network import Index, Network, Problem
from .certificate import Certificate, Rational


class Witness(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """A partition within the margin: the best one, with `nodes` moved to `communities`.

    A number that the best partition does not use is a new community. `loss` is what that costs.
    """

    loss: float
    nodes: list[Index]
    communities: list[Index]

    def applied_to(self, best: ArrayLike) -> Ints:
        """Each node's community. Those that last keep their numbers from the best partition."""
        labels = np.array(best, np.int32)
        labels[self.nodes] = self.communities
        return labels


class CycleBound(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """No partition scores above `value` if it splits one of these cycles and no earlier one.

    A cycle lists distinct nodes, which need not be linked. The certificate is for the problem in
    which all earlier cycles are held together, and each pair of nodes that follow one another in
    one of these costs `penalty` more.
    """

    cycles: list[list[Index]]
    penalty: Rational
    value: Rational
    certificate: Certificate


class JoinBound(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """No partition scores above `value` if it joins this pair and splits none of the cycles.

    The certificate is for the problem in which the pair and all cycles are held together.
    """

    pair: tuple[Index, Index]
    value: Rational
    certificate: Certificate


class Cores(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """The core of each node: the groups on which the `best` partition and all witnesses agree.

    Cores and communities are numbered from 0 by decreasing size. `score` is that of `best`.
    """

    within: Annotated[float, Meta(ge=0)]
    score: Rational
    best: list[Index]
    membership: list[Index]
    unique: bool | None = None
    witnesses: list[Witness] = []
    bounds: list[CycleBound] = []
    join_bounds: list[JoinBound] = []

    @property
    def threshold(self) -> Fraction:
        """The lowest score within the margin, which is taken as the decimal that it prints as."""
        return Fraction(self.score) - Fraction(repr(float(self.within)))

    def labels(self, witness: Witness) -> Ints:
        """Each node's community in a witness. Those that last keep their numbers from `best`."""
        return witness.applied_to(self.best)


def bounds_below(bounds: Iterable[CycleBound], score: Fraction) -> list[CycleBound]:
    """The first bounds, whose cycles no partition splits if it scores at least so much."""
    return list(takewhile(lambda bound: Fraction(bound.value) < score, bounds))


def cycle_pairs(cycles: Iterable[list[int]]) -> list[tuple[int, int]]:
    """The pairs that follow one another. A cycle of two nodes has its pair twice.

    >>> cycle_pairs([[4, 5, 6], [0, 1]])
    [(4, 5), (5, 6), (6, 4), (0, 1), (1, 0)]
    """
    return [pair for cycle in cycles for pair in pairwise(cycle + cycle[:1])]


def held_in(problem: Problem, bounds: Iterable[CycleBound]) -> Problem:
    """The problem in which the cycles of these bounds are held together too."""
    pairs = cycle_pairs(cycle for bound in bounds for cycle in bound.cycles)
    return replace(problem, together=problem.together + pairs)


def linked_nodes(network: Network) -> NDArray[np.bool_]:
    """Whether each node has an edge. Where the others go does not make an optimum another."""
    return np.bincount(network.source + network.target, minlength=len(network.nodes)) > 0


def differ_among(nodes: NDArray[np.bool_], one: ArrayLike, other: ArrayLike) -> bool:
    """Whether two partitions divide these nodes differently."""
    return not np.array_equal(by_size(np.asarray(one)[nodes]), by_size(np.asarray(other)[nodes]))
