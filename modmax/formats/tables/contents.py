"""What a column's values say about it: that they are times, or that they number the rows."""

import re
from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats

_UNIX = (5e8, 4e9)  # seconds, from 1985 to 2096
# Years, dates as 20240131 with or without a time, and Unix times down to nanoseconds.
_CALENDAR = ((1900, 2100), (19000101, 21000101), (19000101e4, 21000101e4), (19000101e6, 21000101e6))
_CLOCKS = tuple((_UNIX[0] * scale, _UNIX[1] * scale) for scale in (1, 1e3, 1e6, 1e9))
_DATE = re.compile(r"\d{4}-\d\d-\d\d(?!\d)|\d\d?[/.-]\d\d?[/.-]\d{4}(?!\d)|\d\d?:\d\d(?::\d\d)?$")
_FEWEST_COUNTED = 5  # rows; fewer weights are 1, 2, 3 often enough


def as_numbers(texts: Sequence[str]) -> Floats | None:
    """The values, if there are any and all are finite numbers."""
    try:
        values = np.fromiter(map(float, texts), np.float64, len(texts))
    except ValueError:
        return None
    return values if len(values) and np.isfinite(values).all() else None


def are_whole(values: Floats) -> bool:
    """Whether no value has a fraction."""
    return bool((values == np.floor(values)).all())


def never_fall(values: Floats) -> bool:
    """Whether the values are in rising order, and not all the same."""
    return bool(values[0] < values[-1] and (values[1:] >= values[:-1]).all())


def count_rows(values: Floats) -> bool:
    """Whether each value is one more than the last."""
    in_steps = len(values) >= _FEWEST_COUNTED and (values[1:] == values[:-1] + 1).all()
    return bool(in_steps) and are_whole(values[:1])


def are_times(values: Floats, *, years: bool = True) -> bool:
    """Whether the values differ, and all lie where one of the usual ways to write a time does."""
    low, high = values.min(), values.max()
    ranges = _CLOCKS + (_CALENDAR[not years :] if are_whole(values) else ())
    return low < high and any(first <= low and high <= last for first, last in ranges)


def are_dates(texts: Sequence[str]) -> bool:
    """Whether each text is a date or a time of day."""
    return bool(texts) and all(map(_DATE.match, texts))
