"""The steps in which scores come, which turn a close enough bound into a proof."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, distinct, totals
from .floor import below_floor, weight_floor
from .layers import Edges, coupling_count, each_layer
from .network import Network, Problem
from .objectives import objective_of
from .terms import score_unit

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
        unit, weight = score_unit(network, problem), np.array(network.weight, np.float64)
        if (floor := weight_floor(network, problem)) is not None:
            weight[below_floor(network, floor)] = floor
        if (multiples := _multiples(weight)) is None:
            return cls(unit=unit)
        step = grain = null = Fraction(0)
        for each in _divisors(network, problem, *multiples):
            step, null = _gcd([step, each.pairs / Fraction(unit)]), null + each.null
            grain = _gcd([grain, step, each.nodes / Fraction(unit)])
            if 0 < step < TOLERANCE:
                break
        step = step or grain  # if no pair counts, any step will do
        if step < TOLERANCE or max(null / Fraction(unit), Fraction(1)) / grain > _LARGEST_MULTIPLE:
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


class _Divisors(NamedTuple):
    """Numbers of which one term of an objective is always a multiple."""

    pairs: Fraction  # in the cost of a pair
    nodes: Fraction  # in the score of a node alone
    null: Fraction = Fraction(0)  # for a null term, about the size of all of it


def _divisors(
    network: Network, problem: Problem, whole: Floats, factor: Fraction
) -> Iterator[_Divisors]:
    """Of the couplings, and of each layer's edges and null terms. A weight is whole·factor."""
    formula, resolution = objective_of(problem), problem.exact_resolution
    layers = [edges._replace(weight=whole[at]) for at, edges in each_layer(network, problem)]
    coupling = problem.exact_coupling / factor * (1 + problem.directed)

    def total(weight: Floats, sign: int = 1) -> int:
        return int(abs(weight[formula.denominator(weight, sign)]).sum())

    def worth(weight: Floats, sign: int) -> Fraction:
        """What a whole weight of 1 adds to the score."""
        if not formula.is_modularity:
            return factor
        return (total(weight) / everything if problem.layers else Fraction(1)) / total(weight, sign)

    everything = total(whole) + coupling * coupling_count(network, problem)
    if coupling_count(network, problem):
        each = 1 / everything if formula.is_modularity else factor
        yield _Divisors(coupling * each, Fraction(0))
    for edges in layers:
        for sign in (1, -1):
            if (own := np.maximum(sign * edges.weight, 0)).any():
                each = worth(edges.weight, sign)
                yield _Divisors(each * _pair_divisor(edges._replace(weight=own), problem), each)
        for sign, out, into, over in formula.expected(edges, problem):
            rate = resolution / int(over)
            rate *= worth(edges.weight, sign) if formula.is_modularity else 1
            null = rate * _divisor(out) * _divisor(into)
            yield _Divisors(
                null * (2 if np.array_equal(out, into) else 1),
                null * formula.is_modularity,
                rate * int(out.sum()) * int(into.sum()),
            )


def _pair_divisor(edges: Edges, problem: Problem) -> int:
    """Of the weight between two distinct nodes, in both directions together."""
    _, source, target, weight, _ = edges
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
