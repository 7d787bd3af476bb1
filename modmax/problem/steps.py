"""The steps in which scores come, which turn a close enough bound into a proof."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints, distinct, totals
from .network import Network, Problem, score_unit

ROUNDING = 2.0**-42  # of the magnitudes summed: a thousand times the error of one operation
TOLERANCE = 1e-9  # finer steps than this are too near the rounding error of a bound to be used
_SAFE_SHARE = 0.999  # of a step: the rest is far wider than a double's rounding
_LARGEST_MULTIPLE = 1e11  # up to here a computed score rounds to the right multiple


@dataclass(frozen=True)
class Steps:
    """Every score is a multiple of `grain`, and any two differ by a multiple of `step`.

    Both are in the solvers' units, and both are 0 where no such step is known.
    """

    grain: Fraction = Fraction(0)
    step: float = 0.0
    unit: float = 1.0  # a score in a document is this many times the one that solvers see

    @classmethod
    def of(cls, network: Network, problem: Problem) -> "Steps":
        """Find the steps, taking weights as the decimals that they print as.

        The step is the greatest common divisor of the pairs' weights and of their null terms.
        """
        unit = score_unit(network, problem)
        if (multiples := _multiples(np.array(network.weight, np.float64))) is None:
            return cls(unit=unit)
        weight, factor = multiples
        edges = _Edges(
            np.array(network.source, np.int32), np.array(network.target, np.int32), weight
        )
        if problem.objective == "cpm":
            divisors = _potts(edges, len(network.nodes), problem, factor, Fraction(unit))
        else:
            divisors = _modularity(edges, len(network.nodes), problem)
        grain = _gcd([*divisors.pairs, *divisors.nodes])
        step = _gcd(divisors.pairs) or grain  # if no pair counts, any step will do
        if step < TOLERANCE or max(divisors.null, Fraction(1)) / grain > _LARGEST_MULTIPLE:
            return cls(unit=unit)
        return cls(grain, float(step), unit)

    @property
    def tolerance(self) -> float:
        """How much better than an optimal partition another could be."""
        return 0.0 if self.step else TOLERANCE

    @property
    def reach(self) -> float:
        """A bound that is less than this above a partition proves it optimal."""
        return self.step * _SAFE_SHARE if self.step else TOLERANCE

    def snap(self, score: float) -> float:
        """The double nearest to the exact score that this one approximates."""
        if not self.step:
            return score
        numerator, denominator = self.grain.as_integer_ratio()
        return round(score / (numerator / denominator)) * numerator / denominator

    def stated(self, score: float) -> float:
        """A solver's score of a partition, as a document states it."""
        return self.snap(score) * self.unit


class _Edges(NamedTuple):
    source: Ints
    target: Ints
    weight: Floats  # whole numbers


class _Divisors(NamedTuple):
    """For each term of an objective, a number of which it is always a multiple."""

    pairs: list[Fraction]  # in the cost of a pair
    nodes: list[Fraction]  # in the score of a node alone
    null: Fraction  # about the size of all null terms together


def _modularity(edges: _Edges, size: int, problem: Problem) -> _Divisors:
    (source, target, weight), resolution = edges, problem.exact_resolution
    pairs, nodes, everything = [], [], int(abs(weight).sum())
    for sign in (1, -1):
        layer = np.maximum(sign * weight, 0)
        if total := int(layer.sum()):
            own_share = sign > 0 and problem.objective == "rubinov-sporns"
            worth = Fraction(1, total if own_share else everything)
            out, into = totals(source, layer, size), totals(target, layer, size)
            if not problem.oriented:
                out = into = out + into
            null = worth * resolution * _divisor(out) * _divisor(into)
            null /= total if problem.oriented else 4 * total
            both_ways = 2 if np.array_equal(out, into) else 1
            pairs += [
                worth * _pair_divisor(edges._replace(weight=layer), problem),
                both_ways * null,
            ]
            nodes += [worth, null]
    return _Divisors(pairs, nodes, resolution)


def _potts(
    edges: _Edges, size: int, problem: Problem, factor: Fraction, unit: Fraction
) -> _Divisors:
    worth = factor / unit
    null = (2 if problem.directed else 1) * problem.exact_resolution / unit
    pairs = [worth * _pair_divisor(edges, problem), null]
    return _Divisors(pairs, [worth], null * size**2 / 2)


def _pair_divisor(edges: _Edges, problem: Problem) -> int:
    """Of the weight between two distinct nodes, in both directions together."""
    source, target, weight = edges
    weight = np.where(source == target, 0, weight)
    if problem.directed:
        pair = np.minimum(source, target).astype(np.int64) << 32 | np.maximum(source, target)
        weight = totals(np.unique(pair, return_inverse=True)[1], weight)
    return _divisor(weight)


def _multiples(weights: Floats) -> tuple[Floats, Fraction] | None:
    """The weights as whole multiples of their common factor, unless it is too small to be used."""
    values = distinct(weights)
    if len(values) ** 2 > 8 / TOLERANCE:
        return None  # so many distinct multiples add up to more than 2/TOLERANCE
    least = Fraction(float(np.abs(values).max())) * Fraction(TOLERANCE) / 2
    decimals, factor = [], Fraction(0)
    for value in values.tolist():
        decimals.append(Fraction(repr(value)))
        if (factor := _gcd([factor, decimals[-1]])) < least:
            return None
    whole = np.array([decimal // factor for decimal in decimals], np.float64)
    weight = whole[np.searchsorted(values, weights)]
    return (weight, factor) if abs(weight).sum() < 2**52 else None  # sums stay exact


def _divisor(whole: Floats) -> int:
    return int(np.gcd.reduce(whole.astype(np.int64)))


def _gcd(numbers: Iterable[Fraction]) -> Fraction:
    numerators, denominators = zip(*map(Fraction.as_integer_ratio, numbers), strict=True)
    return Fraction(math.gcd(*numerators), math.lcm(*denominators))
