"""What a document proves, as exact data. Every report, table, picture and sentence words this."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..base.figures import as_decimal
from ..document.document import Bound, Document
from ..problem.steps import Steps
from .bootstrap import BootstrapClaims
from .cores import CoreClaims, are_outdated
from .layers import LayerFigures, layer_figures
from .significance import SignificanceClaims
from .sweep_summary import PieceSummary, summarise_sweep


@dataclass(frozen=True, eq=False)
class Claims:
    """The best score, and a bound above which no partition scores.

    Where scores come in steps both are exact, and the tolerance is 0. Otherwise they are the
    document's doubles, and `optimal` says only that the gap is below the tolerance.
    """

    document: Document
    score: Fraction | None
    given_score: Fraction | None
    tolerance: Fraction
    reported: Bound | None  # the document's bound from which `bound` comes
    bound: Fraction | None
    optimal: bool
    certified: bool

    @classmethod
    def of(cls, document: Document) -> "Claims":
        """The claims of a consistent document. Its certificates are not read."""
        steps = Steps.of(document.network, document.problem)
        best, given = next(iter(document.partitions), None), document.given
        standing = _standing(document, steps)
        return cls(
            document,
            score=_exact(best.score, steps) if best else None,
            given_score=_exact(given.score, steps) if given else None,
            tolerance=as_decimal(steps.tolerance) * Fraction(steps.unit),
            reported=standing.bound if standing else None,
            bound=_exact(standing.value, steps) if standing else None,
            optimal=standing is not None and standing.closes,
            certified=standing is not None and standing.certified,
        )

    @property
    def gap(self) -> Fraction | None:
        """The most by which a partition can beat the best."""
        return None if self.bound is None or self.score is None else self.bound - self.score

    @property
    def proved(self) -> bool:
        """Whether a certificate shows that the partition is optimal."""
        return self.optimal and self.certified

    @property
    def exactly_optimal(self) -> bool:
        """Whether no partition is better by however little."""
        return self.optimal and not self.tolerance

    @property
    def free(self) -> bool:
        """Whether the certificate ignores the limits on size. Its bound still holds."""
        proof = self.reported.certificate if self.reported and self.certified else None
        return self.document.problem.sized and proof is not None and proof.free

    @property
    def two_way_bound(self) -> float | None:
        """No split in two scores above it."""
        return min((b.value for b in self.document.bounds if b.covers == "two-way"), default=None)

    @cached_property
    def pieces(self) -> list[PieceSummary]:
        """The pieces of the sweep, if there is one."""
        return summarise_sweep(self.document)

    @cached_property
    def cores(self) -> CoreClaims | None:
        """What is proved of the cores, unless there are none or a better partition is known."""
        if self.document.cores is None or are_outdated(self.document):
            return None
        slack = self.tolerance if self.proved else None
        return CoreClaims.of(self.document, self.bound, slack)

    @cached_property
    def layers(self) -> list[LayerFigures]:
        """What the best partition makes of each layer, if there are any."""
        return layer_figures(self.document)

    @cached_property
    def significance(self) -> SignificanceClaims | None:
        """How the best score compares with the samples of a null model, if there are any."""
        return SignificanceClaims.of(self.document, self.bound, self.tolerance)

    @cached_property
    def bootstrap(self) -> BootstrapClaims | None:
        """What the bootstrap shows, unless there is none of the first partition."""
        return BootstrapClaims.of(self.document)


class _Standing(NamedTuple):
    """What one bound says of the best partition."""

    bound: Bound
    value: float  # lowered to the partition's score where no step lies between them
    closes: bool
    certified: bool


def _standing(document: Document, steps: Steps) -> _Standing | None:
    """That of the bound to report: a certified one that closes the gap, or else the lowest."""
    best = document.partitions[0].score if document.partitions else -math.inf
    standings = []
    for bound in document.bounds:
        closes = bound.value - best < steps.reach * steps.unit
        if bound.covers == "all" and not (closes and bound.unchecked):
            value = best if closes and steps.step else max(bound.value, best)
            certified = bound.certificate is not None and not bound.unchecked
            standings.append(_Standing(bound, value, closes, certified))
    return min(
        standings,
        key=lambda each: (not (each.closes and each.certified), each.value, not each.certified),
        default=None,
    )


def _exact(value: float, steps: Steps) -> Fraction:
    """The possible score whose nearest double this is, if there is one.

    If there is none, no score lies between the double and the decimal that it prints as.
    """
    if not steps.step:
        return Fraction(value)
    grain = steps.grain * Fraction(steps.unit)
    score = round(Fraction(value) / grain) * grain
    return score if float(score) == value else as_decimal(value)
