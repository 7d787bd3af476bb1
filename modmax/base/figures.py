"""Numbers for people to read. Rounding never makes a result look better than it is.

A double is taken as the decimal that it prints as, and a fraction as it is.
"""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

Number = float | Fraction

PLACES = 6  # enough to tell apart the partitions that are published for the standard networks


def as_decimal(value: Number) -> Fraction:
    """The number that a value stands for, so that 0.1 is a tenth."""
    return value if isinstance(value, Fraction) else Fraction(repr(float(value)))


def nearest(value: Number, places: int = PLACES) -> str:
    """A modularity or a score."""
    return _rounded(value, places, round) if isinstance(value, Fraction) else f"{value:z.{places}f}"


def upward(value: Number, places: int = PLACES) -> str:
    """A bound or a gap.

    >>> upward(0.4197891), upward(0.08), upward(-1e-9), upward(Fraction(5, 6))
    ('0.419790', '0.080000', '0.000000', '0.833334')
    """
    return _rounded(value, places, math.ceil)


def downward(value: Number, places: int = PLACES) -> str:
    """A figure of which more is better, or a lower bound."""
    return _rounded(value, places, math.floor)


def at_most(value: Number) -> str:
    """A tolerance or a gap in three digits, rounded up.

    >>> at_most(1e-9), at_most(0.001234), at_most(1234.0), at_most(0)
    ('1e-9', '0.00124', '1240', '0')
    """
    rounded = Context(3, ROUND_CEILING).divide(*as_decimal(value).as_integer_ratio()).normalize()
    return f"{rounded:f}" if not value or 1e-5 <= value < 1e6 else f"{rounded:e}"


def in_full(value: float) -> str:
    """A number that the user chose, such as a margin, which must not be rounded either way.

    >>> in_full(0.9999999), in_full(2.0)
    ('0.9999999', '2')
    """
    return repr(float(value)).removesuffix(".0")


def inward(low: Fraction, high: Fraction, digits: int = PLACES, *, pad: bool = False) -> list[str]:
    """The ends of a range as decimals that lie within it, with more digits if it is narrow.

    >>> inward(Fraction(104, 121), Fraction(52, 41), 3)
    ['0.86', '1.26']
    """
    start = Context(digits, ROUND_CEILING).divide(*low.as_integer_ratio())
    end = Context(digits, ROUND_FLOOR).divide(*high.as_integer_ratio())
    if start >= end and low < high:
        return inward(low, high, digits + 1, pad=pad)
    if digits > 15:  # more than a double holds
        return [f"{start:g}", f"{end:g}"]
    return [f"{float(each):{'#' * pad}.{digits}g}" for each in (start, end)]


def percentage(share: Number) -> str:
    """A share that was reached.

    >>> percentage(0.999999)
    '99.99%'
    """
    return f"{_rounded(100 * as_decimal(share), 2, math.floor)}%"


def counted(number: int, one: str, many: str | None = None) -> str:
    """A number with the form of the noun that suits it. The usual plural adds an s."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _rounded(value: Number, places: int, whole: Callable[[Fraction], int]) -> str:
    return f"{Decimal(f'{whole(as_decimal(value) * 10**places)}e-{places}'):f}"
