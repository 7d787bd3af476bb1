"""A summand of the score, in whole numbers."""

from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from .whole import (
    Indices,
    Labels,
    Wholes,
    pair_ends,
    pair_keys,
    summable,
    sums,
    tally,
    times,
    total,
)


@dataclass(frozen=True)
class Form:
    """One layer, the couplings or some penalties. Times `scale` it adds to the score

        constant + Σ weight over the links inside communities − Σ out_u·into_v,

    where the last sum is over the `nulls`, and the ordered pairs u, v in one community, u = v too.
    No `into` is negative, and no `out` has both signs.
    """

    scale: int
    one: Indices  # an end of each link
    other: Indices
    weight: Wholes
    members: Indices = field(default_factory=lambda: np.zeros(0, np.int64))  # in rising order
    nulls: list[tuple[Wholes, Wholes]] = field(default_factory=list)  # of each member
    constant: int = 0

    @classmethod
    def of_ties(cls, one: Indices, other: Indices, worth: Fraction) -> "Form":
        """The form that adds the same for each of these pairs that shares a community."""
        return cls(worth.denominator, one, other, times(np.ones_like(one), worth.numerator))

    def score(self, labels: Labels) -> Fraction:
        """What it adds to the score of a partition."""
        inside = total(self.weight[labels[self.one] == labels[self.other]])
        null = sum(out @ into for out, into in self._nulls_by(labels)[1])
        return Fraction(self.constant + inside - null, self.scale)

    def between(self, group: Indices) -> "Form":
        """Its terms between groups, with one link for each linked pair, in order of their keys."""
        one, other = group[self.one], group[self.other]
        across = one != other
        keys, weight = tally(pair_keys(one, other)[across], summable(self.weight[across]))
        return Form(self.scale, *pair_ends(keys), weight, *self._nulls_by(group))

    def products(self) -> list[tuple[Wholes, Wholes]]:
        """A pair's two orders together lose Σ left_u·right_v. No side has both signs."""
        products = []
        for out, into in self.nulls:
            proportional = (out * into.sum() == into * out.sum()).all()
            products += [(2 * out, into)] if proportional else [(out, into), (into, out)]
        return products

    def _nulls_by(self, labels: Labels) -> tuple[Indices, list[tuple[Wholes, Wholes]]]:
        used, at = np.unique(labels[self.members], return_inverse=True)
        nulls = [(sums(at, out, len(used)), sums(at, into, len(used))) for out, into in self.nulls]
        return used.astype(np.int64), nulls
