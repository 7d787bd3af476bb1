"""The labels of layers as numbers or dates, and windows of time."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Context, Decimal
from functools import cache
from typing import NamedTuple

from ...base.errors import InputError
from ..names import shown

Times = list[Decimal] | list[datetime]

_NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*+|\.\d++)(?:e[-+]?\d{1,2})?", re.IGNORECASE | re.ASCII)
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d{1,9})?))? ?([ap]m)?", re.I | re.ASCII)
_LONGEST = 40  # characters of a number
_EXACT = Context(prec=400)  # holds any sum or product of such numbers
_DAYS = (
    *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y-%m", "%Y/%m", "%m/%Y", "%d.%m.%Y", "%d.%m.%y"),
    *("%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%m/%d/%y", "%d-%m-%Y", "%m-%d-%Y"),
    *("%d-%b-%Y", "%d-%b-%y", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", "%b %Y", "%B %Y"),
)
_SECONDS = {"s": 1, "sec": 1, "second": 1, "m": 60, "min": 60, "minute": 60, "h": 3600}
_SECONDS |= {"hour": 3600, "d": 86400, "day": 86400, "w": 604800, "week": 604800}
_MONTHS = {"mo": 1, "month": 1, "y": 12, "year": 12}
_AGES = 1e12  # seconds; no two dates are as far apart


class Windows(NamedTuple):
    """The window of each time, by a number that rises by 1 from each to the next."""

    numbers: list[int]
    start: Callable[[int], str]  # the name of a window, which is the time at which it starts


def readings(labels: list[str]) -> list[Times]:
    """The ways in which all labels are numbers, or all are dates. 01/02/2024 has two.

    A time of day without a date is a number of seconds.

    >>> readings(["10", "2.5"]), readings(["10", "x"])
    ([[Decimal('10'), Decimal('2.5')]], [])
    """
    labels = [label.strip() for label in labels]
    if all(len(label) <= _LONGEST and _NUMBER.fullmatch(label) for label in labels):
        return [[Decimal(label.replace(",", ".")) for label in labels]]
    with suppress(ValueError):
        return [list(map(_seconds, labels))]
    with suppress(ValueError):
        return [list(map(datetime.fromisoformat, labels))]
    found: list[Times] = []
    for style in _DAYS:
        with suppress(ValueError, OverflowError):
            if (dates := _dates(labels, style)) not in found:
                found.append(dates)
    return found


def windows(times: Times, width: str) -> Windows:
    """Numbers fall into windows that start at multiples of the width. With a unit they are seconds.

    For dates, windows are counted from the start of the earliest day, or in months from January.

    >>> found = windows([Decimal(3599), Decimal(7200)], "1h")
    >>> found.numbers, found.start(2)
    ([0, 2], '7200')
    """
    amount, unit = _width(width)
    dates = [moment for moment in times if isinstance(moment, datetime)]
    if unit in _MONTHS:
        if not dates or amount % 1:
            raise InputError(f"--window {width} needs dates, and a whole number of months or years")
        return _in_months(dates, int(amount) * _MONTHS[unit])
    step = _EXACT.multiply(amount, _SECONDS.get(unit, 1))
    if not dates:
        numbers = [math.floor(_EXACT.divide(t, step)) for t in times if isinstance(t, Decimal)]
        return Windows(numbers, lambda k: f"{_EXACT.multiply(k, step).normalize(_EXACT):f}")
    if not unit:
        raise InputError(f"the times are dates, so --window {width} needs a unit, as in 1h or 7d")
    return _in_steps(dates, step)


def _width(text: str) -> tuple[Decimal, str]:
    number, unit = re.findall(r"(?s)\A\s*(.*?)\s*([A-Za-z]*)\s*\Z", text[:_LONGEST])[0]
    unit = unit if unit == "M" else unit.lower()  # M is a month to some and a minute to others
    unit = unit.removesuffix("s") if len(unit) > 2 else unit
    if _NUMBER.fullmatch(number) and unit in ("", *_SECONDS, *_MONTHS) and len(text) <= _LONGEST:
        amount = Decimal(number.replace(",", "."))
        if amount > 0:
            return amount, unit
    raise InputError(
        "--window takes a positive number, perhaps with the unit s, min, h, d, w, mo or y, "
        f"not {shown(text)}"
    )


def _in_months(dates: list[datetime], step: int) -> Windows:
    first = min(moment.year for moment in dates)

    def start(number: int) -> str:
        years, month = divmod(number * step, 12)
        return f"{first + years:04}-{month + 1:02}"

    return Windows([(12 * (d.year - first) + d.month - 1) // step for d in dates], start)


def _in_steps(dates: list[datetime], seconds: Decimal) -> Windows:
    midnight = min(dates).replace(hour=0, minute=0, second=0, microsecond=0)
    step = timedelta(seconds=min(max(float(seconds), 1e-6), _AGES))

    def start(number: int) -> str:
        moment = midnight + number * step
        return moment.isoformat() if step % timedelta(days=1) else moment.date().isoformat()

    return Windows([(moment - midnight) // step for moment in dates], start)


def _seconds(clock: str) -> Decimal:
    if not (found := _CLOCK.fullmatch(clock)):
        raise ValueError(clock)
    hour = int(found[1]) % 12 + 12 * (found[4].lower() == "pm") if found[4] else int(found[1])
    return 3600 * hour + 60 * int(found[2]) + Decimal(found[3] or 0)


def _dates(labels: list[str], style: str) -> list[datetime]:
    @cache
    def day(text: str) -> date:
        return datetime.strptime(text, style).date()

    dates = []
    for label in labels:
        clock = _CLOCK.search(label, 0, _LONGEST)
        start = datetime.combine(
            day(label[: clock.start() if clock else None].rstrip(" ,T")), time()
        )
        if clock:
            start += timedelta(seconds=float(_seconds(label[clock.start() :])))
        dates.append(start)
    return dates
