"""A sweep as data: the best partition at every resolution in a range."""

from fractions import Fraction

from msgspec import Struct

from ..problem.network import Index, Parameter
from .certificate import Certificate, Rational


class Piece(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """The best partition known at the resolutions from `low` to `high`.

    At resolution γ it scores `inside` − γ·`null`.
    """

    low: Rational
    high: Rational
    inside: Rational
    null: Rational
    membership: list[Index]

    @property
    def ends(self) -> tuple[Fraction, Fraction]:
        """`low` and `high` as numbers."""
        return Fraction(self.low), Fraction(self.high)

    def score(self, resolution: Fraction) -> Fraction:
        """The partition's score at any resolution."""
        return Fraction(self.inside) - resolution * Fraction(self.null)


class BoundAt(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """No partition scores above `value` at this resolution."""

    resolution: Rational
    value: Rational
    certificate: Certificate | None = None


class Sweep(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """Pieces that adjoin, and bounds at some resolutions, both in rising order of resolution."""

    pieces: list[Piece]
    bounds: list[BoundAt] = []
    over: Parameter = "resolution"

    @property
    def ends(self) -> tuple[Fraction, Fraction]:
        """The lowest and the highest resolution."""
        return Fraction(self.pieces[0].low), Fraction(self.pieces[-1].high)
