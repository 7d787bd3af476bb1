"""What the values of columns say about them: times, row numbers, names that two of them share."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats
from ..numbers import is_word

FEWEST = 5  # values that make a pattern in them more than chance
_UNIX = (5e8, 4e9)  # seconds, from 1985 to 2096
# Years, dates as 20240131 with or without a time, and Unix times down to nanoseconds.
_CALENDAR = ((1900, 2100), (19000101, 21000101), (19000101e4, 21000101e4), (19000101e6, 21000101e6))
_CLOCKS = tuple((_UNIX[0] * scale, _UNIX[1] * scale) for scale in (1, 1e3, 1e6, 1e9))
_DATE = re.compile(r"\d{4}-\d\d-\d\d(?!\d)|\d\d?[/.-]\d\d?[/.-]\d{4}(?!\d)|\d\d?:\d\d(?::\d\d)?$")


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


def count_rows(values: Floats | None) -> bool:
    """Whether each value is one more than the last."""
    if values is None or len(values) < FEWEST:
        return False
    return bool((values[1:] == values[:-1] + 1).all()) and are_whole(values[:1])


def are_times(values: Floats, *, years: bool = True) -> bool:
    """Whether the values differ, and all lie where one of the usual ways to write a time does."""
    low, high = values.min(), values.max()
    ranges = _CLOCKS + (_CALENDAR[not years :] if are_whole(values) else ())
    return low < high and any(first <= low and high <= last for first, last in ranges)


def are_dates(texts: Sequence[str]) -> bool:
    """Whether each text is a date or a time of day."""
    return bool(texts) and all(map(_DATE.match, texts))


def have_fractions(texts: Sequence[str]) -> bool:
    """Whether the texts are numbers, and not all whole."""
    return (values := as_numbers(texts)) is not None and not are_whole(values)


def may_be_names(texts: Sequence[str]) -> bool:
    """Whether the texts differ, and none is empty or a fraction."""
    return all(texts) and len(set(texts)) > 1 and not have_fractions(texts)


def shared(one: Sequence[str], other: Sequence[str]) -> float:
    """The share of their distinct values that two columns have in common."""
    return len(set(one) & set(other)) / len({*one, *other})


def expected_equal(one: Sequence[str], other: Sequence[str]) -> float:
    """In how many rows two columns would be equal, if they had nothing to do with each other."""
    return sum(map(Counter(other).__getitem__, one)) / len(one)


def meet_by_chance(one: Sequence[str], other: Sequence[str]) -> bool:
    """A weight equals the number of a node now and then, while loops are rare."""
    equal = sum(map(str.__eq__, one, other))
    return not is_word(one[0]) and equal > expected_equal(one, other) / 4


def describes(values: Sequence[str], names: Sequence[str], repeats: int = FEWEST) -> bool:
    """Whether each name comes with a value of its own, such as its class, as often as it recurs."""
    distinct = len(set(names))
    if len(names) - distinct < repeats or len(set(values)) < 2:
        return False
    return len(set(zip(names, values, strict=True))) == distinct
