"""The formula of each objective, in whole numbers."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..problem.network import Network, Problem
from .whole import Indices, Labels, Wholes, pair_ends, pair_keys, sums, tally


@dataclass(frozen=True)
class Form:
    """A summand of the score. Times `scale` it is

        constant + Σ weight over the links inside communities − Σ out_u·into_v,

    where the last sum is over the `nulls`, and the ordered pairs u, v in one community, u = v too.
    """

    scale: int
    one: Indices  # an end of each link
    other: Indices
    weight: Wholes
    members: Indices = field(default_factory=lambda: np.zeros(0, np.int64))  # in rising order
    nulls: list[tuple[Wholes, Wholes]] = field(default_factory=list)  # of each member; into ≥ 0
    constant: int = 0

    def score(self, labels: Labels) -> Fraction:
        """What it adds to the score of a partition."""
        inside = self.weight[labels[self.one] == labels[self.other]].sum()
        null = sum(out @ into for out, into in self._nulls_by(labels)[1])
        return Fraction(self.constant + inside - null, self.scale)

    def between(self, group: Indices) -> "Form":
        """Its terms between groups, with one link for each linked pair, in order of their keys."""
        one, other = group[self.one], group[self.other]
        keys, weight = tally(pair_keys(one, other)[one != other], self.weight[one != other])
        return Form(self.scale, *pair_ends(keys), weight, *self._nulls_by(group))

    def _nulls_by(self, labels: Labels) -> tuple[Indices, list[tuple[Wholes, Wholes]]]:
        used, at = np.unique(labels[self.members], return_inverse=True)
        nulls = [(sums(at, out, len(used)), sums(at, into, len(used))) for out, into in self.nulls]
        return used.astype(np.int64), nulls


class _Term(NamedTuple):
    """An edge inside a community adds worth·weight, and an ordered pair −null·out_u·into_v."""

    weight: Wholes
    worth: Fraction
    out: Wholes
    into: Wholes
    null: Fraction


def unit_of(network: Network, problem: Problem) -> Fraction:
    """The score that a certificate's multipliers count as 1."""
    if problem.objective != "cpm":
        return Fraction(1)
    _, exponent = math.frexp(math.fsum(map(abs, network.weight)))
    return Fraction(2) ** (exponent - 1)


def ties(one: Indices, other: Indices, worth: Fraction) -> Form:
    """A form that adds the same for each of these pairs that shares a community."""
    return Form(worth.denominator, one, other, np.full(len(one), worth.numerator, object))


def network_form(network: Network, problem: Problem) -> Form:
    """The score of a network."""
    size = len(network.nodes)
    source, target = np.array(network.source, np.int64), np.array(network.target, np.int64)
    weight, factor = _whole(network.weight)
    if problem.objective == "cpm":
        terms = [_potts(network, problem, weight, factor)]
    else:
        terms = _modularity(source, target, weight, size, problem)
    scale = math.lcm(*(x.denominator for term in terms for x in (term.worth, term.null)))
    weight = np.sum([term.weight * int(term.worth * scale) for term in terms], 0)
    nulls = [(term.out * int(term.null * scale), term.into) for term in terms if term.null]
    # Under CPM a node pays no null term with itself.
    own = sum(out @ into for out, into in nulls if problem.objective == "cpm")
    return Form(scale, source, target, weight, np.arange(size), nulls, own)


def _modularity(
    source: Indices, target: Indices, weight: Wholes, size: int, problem: Problem
) -> list[_Term]:
    """One for each sign. The total of the negative edges is negative, so their null term gains."""
    terms = []
    for edges in (weight > 0, weight < 0):
        of_sign = np.where(edges, weight, 0)
        if total := of_sign.sum():
            own_share = total > 0 and problem.objective == "rubinov-sporns"
            worth = Fraction(1, total if own_share else abs(weight).sum())
            out, into = sums(source, abs(of_sign), size), sums(target, abs(of_sign), size)
            null = worth * problem.exact_resolution / total
            if not problem.oriented:  # half of an edge goes each way
                out, into, null = out + into, out + into, null / 4
            terms.append(_Term(of_sign, worth, out, into, null))
    return terms


def _potts(network: Network, problem: Problem, weight: Wholes, factor: Fraction) -> _Term:
    out = into = np.ones(len(network.nodes), object)
    if problem.bipartite:
        out = out.copy()
        out[network.target] = out[network.isolated_targets] = 0
        into = 1 - out
    null = problem.exact_resolution / (1 if problem.oriented else 2)
    return _Term(weight, factor, out, into, null)


def _whole(weights: list[float]) -> tuple[Wholes, Fraction]:
    """The decimals that the weights print as, over their common factor; and that factor."""
    ratios = {weight: Decimal(repr(float(weight))).as_integer_ratio() for weight in set(weights)}
    above = math.gcd(*(numerator for numerator, _ in ratios.values()))
    below = math.lcm(*(denominator for _, denominator in ratios.values()))
    whole = {weight: n // above * (below // d) for weight, (n, d) in ratios.items()}
    return np.array([whole[weight] for weight in weights], object), Fraction(above, below)
