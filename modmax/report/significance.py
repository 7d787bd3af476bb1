"""What the samples of a null model show of a network's best score."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..base.arrays import Flags, Floats
from ..base.figures import counted, downward, upward
from ..document.document import Document
from ..document.sampling import Significance

_FEW_MOVED = 0.1  # of the edges; the samples are then much like the network itself
_DENSE = 0.5  # of the pairs
_ALIKE_SAMPLES = 3  # fewer have one score by chance too often
_SOURCES = {
    "degrees": "with the same degrees",
    "strengths": "with the same strengths",
    "against": "that were given",
}


@dataclass(frozen=True, eq=False)
class SignificanceClaims:
    """A hit is a sample whose optimum is at least the network's, less any tolerance.

    Scores that come in steps are the doubles nearest to their exact values, so ties stay ties.
    """

    document: Document
    data: Significance
    observed: float
    scores: Floats
    possible: Flags  # whether each sample may be a hit: its bound is not below the observed score
    certain: Flags  # whether it is one: its score reaches the observed bound
    tolerance: float

    @classmethod
    def of(
        cls, document: Document, bound: Fraction | None, tolerance: Fraction
    ) -> "SignificanceClaims | None":
        """Those of a document with this bound on its optimum, if it has samples."""
        if not ((data := document.significance) and document.partitions):
            return None
        observed, slack = document.partitions[0].score, float(tolerance)
        scores, bounds = np.array([(each.score, each.bound) for each in data.samples]).T
        certain = scores >= (math.inf if bound is None else float(bound)) - slack
        return cls(document, data, observed, scores, bounds >= observed - slack, certain, slack)

    @property
    def p(self) -> Fraction:
        """The most that the p-value of the exact optima can be. The network itself counts."""
        return Fraction(1 + int(self.possible.sum()), 1 + len(self.scores))

    @property
    def p_least(self) -> Fraction:
        """The least that it can be."""
        return Fraction(1 + int(self.certain.sum()), 1 + len(self.scores))

    @property
    def undecided(self) -> int:
        """How many samples count in `p`, but not in `p_least`."""
        return int((self.possible & ~self.certain).sum())

    @cached_property
    def mean(self) -> float:
        """That of the samples' best scores."""
        alike = not np.ptp(self.scores)
        return float(self.scores[0]) if alike else math.fsum(self.scores) / len(self.scores)

    @cached_property
    def deviation(self) -> float | None:
        """Their standard deviation, with N − 1 in the denominator. One sample has none."""
        if len(self.scores) < 2:
            return None
        if np.ptp(self.scores) <= self.tolerance / 1000:  # they differ only by rounding
            return 0.0
        return math.hypot(*(self.scores - self.mean)) / math.sqrt(len(self.scores) - 1)

    @property
    def z(self) -> float | None:
        """By how many deviations the observed score exceeds the mean."""
        return (self.observed - self.mean) / self.deviation if self.deviation else None

    @property
    def finished(self) -> bool:
        """Whether all samples that were asked for are there."""
        return len(self.scores) == self.data.wanted

    @property
    def p_text(self) -> str:
        """`p`, rounded up."""
        return upward(self.p, self._places)

    @property
    def p_phrase(self) -> str:
        """As in "p = 0.001", or with ≤ if that is only the most that it can be."""
        exact = not self.undecided and Fraction(self.p_text) == self.p
        return f"p {'=' if exact else '≤'} {self.p_text}"

    @property
    def p_least_text(self) -> str:
        """`p_least`, rounded down."""
        return downward(self.p_least, self._places)

    @property
    def _places(self) -> int:
        """As many as tell the possible p-values apart."""
        return max(len(str(len(self.scores))), 3)

    @property
    def source(self) -> str:
        """Where the samples come from, as in "999 samples with the same degrees"."""
        some = "" if self.finished else f"{len(self.scores):,} of "
        return f"{some}{counted(self.data.wanted, 'sample')} {_SOURCES[self.data.model]}"

    @property
    def caveats(self) -> list[str]:
        """Where the model cannot move the network, or does not suit it."""
        if (model := self.data.model) == "against":
            return []
        if self.deviation == 0 and self.possible.all() and len(self.scores) >= _ALIKE_SAMPLES:
            return [
                f"every sample has the same score: it seems that --model {model} cannot move this "
                "network, and so p says nothing"
            ]
        if model == "degrees":
            return self._caveats_of_degrees()
        if set(self.document.network.weight) <= {1, -1}:
            return [
                "no pair has a count above 1, but --model strengths makes such counts; "
                "--model degrees suits a network without weights"
            ]
        return []

    def _caveats_of_degrees(self) -> list[str]:
        network, problem, moved = self.document.network, self.document.problem, self.data.moved
        weight, size, found = network.columns()[2], len(network.nodes), []
        if moved is not None and moved < _FEW_MOVED:
            able = "moves few edges" if moved else "cannot move any edge"
            found.append(f"--model degrees {able} of this network, and only shuffles the weights")
        if (weight == np.floor(weight)).all():
            if self.mean > self.observed and np.ptp(np.abs(weight)):
                found.append(
                    "shuffled weights score higher than the network's own; if they are counts, "
                    "--model strengths keeps each node's total"
                )
        elif not problem.oriented:
            dense = len(weight) >= _DENSE * max(len(network.layers), 1) * size * (size - 1) / 2
            if dense or (weight.min() < 0 and np.abs(weight).max() <= 1):
                found.append(
                    "if the weights are correlations, --model degrees does not suit them, and p "
                    "is too small; give --against the matrices of surrogate series"
                )
        return found
