"""Cores as data: the groups that every partition near the best keeps together."""

from fractions import Fraction
from typing import Annotated

import numpy as np
from msgspec import Meta, Struct
from numpy.typing import ArrayLike

from ..base.arrays import Ints
from ..problem.network import Index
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
