"""Numbers for people to read. Rounding never makes a result look better than it is."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

_PLACES = 6  # enough to tell apart the partitions that are published for the standard networks


def nearest(value: float) -> str:
    """A modularity or a score."""
    return f"{value:z.{_PLACES}f}"


def upward(value: float) -> str:
    """A bound or a gap.

    >>> upward(0.4197891), upward(0.08), upward(-1e-9)
    ('0.419790', '0.080000', '0.000000')
    """
    return _rounded(value, _PLACES, ROUND_CEILING)


def percentage(share: float) -> str:
    """A share that was reached.

    >>> percentage(0.999999)
    '99.99%'
    """
    return f"{_rounded(100 * share, 2, ROUND_FLOOR)}%"


def counted(number: int, one: str, many: str | None = None) -> str:
    """A number with the form of the noun that suits it. The usual plural adds an s."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _rounded(value: float, places: int, direction: str) -> str:
    wide = Context(prec=309 + places)  # the digits of the largest double
    return f"{Decimal(repr(float(value))).quantize(Decimal(10) ** -places, direction, wide):zf}"
