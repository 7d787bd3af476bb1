"""Cores as data: the groups that every partition near the best keeps together."""

from fractions import Fraction
from typing import Annotated

import numpy as np
from msgspec import Meta, Struct

from .arrays import Ints
from .certificate import Certificate
from .network import Index
from .rational import Rational


class Witness(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """A partition within the margin: the best one, with `nodes` moved to `communities`.

    A number that the best partition does not use is a new community. `loss` is what that costs.
    """

    loss: float
    nodes: list[Index]
    communities: list[Index]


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

    @property
    def threshold(self) -> Fraction:
        """The lowest score within the margin, which is taken as the decimal that it prints as."""
        return Fraction(self.score) - Fraction(repr(float(self.within)))

    def labels(self, witness: Witness) -> Ints:
        """Each node's community in a witness. Those that last keep their numbers from `best`."""
        labels = np.array(self.best, np.int32)
        labels[witness.nodes] = witness.communities
        return labels

    def cycles_held(self, threshold: Fraction) -> list[list[int]]:
        """The cycles that no partition splits if it scores at least so much."""
        held: list[list[int]] = []
        for bound in self.bounds:
            if Fraction(bound.value) >= threshold:
                break
            held += bound.cycles
        return held
