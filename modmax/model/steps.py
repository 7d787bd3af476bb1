"""The steps in which modularities come, which turn a close enough bound into a proof."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .network import Network, Problem

ROUNDING = 2.0**-42  # of the magnitudes summed: a thousand times the error of one operation
TOLERANCE = 1e-9  # finer steps than this are too near the rounding error of a bound to be used
_SAFE_SHARE = 0.999  # of a step: the rest is far wider than a double's rounding
_LARGEST_NUMERATOR = 1e11  # up to here a computed modularity rounds to the right multiple


@dataclass(frozen=True)
class Steps:
    """Every modularity is a multiple of 1/denominator, and any two differ by a multiple of `step`.

    Both are 0 where no such step is known.
    """

    denominator: int = 0
    step: float = 0.0
    unit: float = 1.0  # a score in a document is this many times the one that solvers see

    @classmethod
    def of(cls, network: Network, problem: Problem) -> "Steps":
        """Find the steps, taking weights and resolution as the decimals that they print as."""
        values, counts = np.unique(network.weight, return_counts=True)
        if len(values) ** 2 > 1 / math.sqrt(TOLERANCE) * 4:
            return cls()  # so many distinct multiples of one unit add up to too fine a step
        weights = [Fraction(repr(value)) for value in values.tolist()]
        unit = Fraction(
            math.gcd(*(w.numerator for w in weights)), math.lcm(*(w.denominator for w in weights))
        )
        arcs = 1 if problem.oriented else 2
        sums = [
            arcs * int(w / unit) * count for w, count in zip(weights, counts.tolist(), strict=True)
        ]
        positive, negative = sum(s for s in sums if s > 0), -sum(s for s in sums if s < 0)
        denominator = (
            problem.exact_resolution.denominator
            * (positive + negative)
            * math.lcm(positive or 1, negative or 1)
        )
        if denominator > arcs / TOLERANCE or problem.resolution * denominator > _LARGEST_NUMERATOR:
            return cls()
        return cls(denominator, arcs / denominator)

    @property
    def tolerance(self) -> float:
        """How much better than an optimal partition another could be."""
        return 0.0 if self.step else TOLERANCE

    @property
    def reach(self) -> float:
        """A bound that is less than this above a partition proves it optimal."""
        return self.step * _SAFE_SHARE if self.step else TOLERANCE

    def snap(self, modularity: float) -> float:
        """The double nearest to the exact modularity that this one approximates."""
        if not self.step:
            return modularity
        return round(modularity * self.denominator) / self.denominator

    def stated(self, score: float) -> float:
        """A solver's score of a partition, as a document states it."""
        return self.snap(score) * self.unit
