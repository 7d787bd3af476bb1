"""Which column holds the weights, where the user names none. It is never a time or an id."""

import numpy as np

from ...base.arrays import Floats
from ..draft import Draft
from ..numbers import holds_numbers, is_number
from ..remedies import remedies
from .contents import are_times, are_whole, as_numbers, count_rows, never_fall
from .headings import offer_weights, usual_weight
from .table import Table

_SAMPLE = 100  # rows that settle whether a column holds numbers
_FEWEST = 5  # values that make a pattern in them more than chance
_SMALL = 100  # weights that people type are below this, and ids of databases above its square


def named_weight(table: Table, headings: list[str], spare: list[int]) -> int | None:
    """The column with a heading that usually means the weight."""
    spare = [index for index in spare if index < len(headings)]
    found = usual_weight([headings[index] for index in spare])
    if found is not None and any(table.column(spare[found])):
        return spare[found]
    rows = table.head(_SAMPLE)
    offer_weights([headings[k] for k in spare if holds_numbers(rows, k)], table.origin)
    return None


def bare_weight(table: Table, ends: tuple[int, int], spare: list[int]) -> int | None:
    """Without headings, the first column that is left over, if it holds numbers."""
    last = spare[-1:]
    spare = [index for index in spare[:2] if any(table.column(index))]
    if not spare:
        return None
    if spare[0] < min(ends):  # times and ids come before the ends, and seldom a weight
        values = as_numbers(table.column(spare[0]))
        if values is not None and (are_whole(values) or are_times(values) or never_fall(values)):
            _ignore(table, spare[0], "may hold times or ids")
            if spare[1:] != last or spare[1] < max(ends):
                return None
            spare = last
    if not any(map(is_number, table.column(spare[0]))):
        table.origin.note(
            f"ignored column {spare[0] + 1}, which holds no numbers"
            + remedies("--source, --target and --weight choose columns by number")
        )
        return None
    if len(spare) > 1 and _describe_ends(table, ends, spare):
        _ignore(table, spare[0], "describes one end, as the next does the other")
        return None
    if len(spare) > 1:
        table.origin.note(f"ignored the columns after {spare[0] + 1}; --weight can choose one")
    return spare[0]


def is_weight(values: Floats, column: int, draft: Draft, table: Table) -> bool:
    """Whether a column without a heading holds weights, and not times or the edges' numbers."""
    if not len(values) or not np.isfinite(values).all():
        return True
    if are_times(values) or (never_fall(values) and _pairs_recur(values, draft)):
        _ignore(table, column, "holds times")
        return False
    if sign := _sign_of_no_weight(values):
        raise table.origin.error(
            f"column {column + 1} {sign}"
            + remedies(
                "pass --unweighted to ignore it", f"pass --weight {column + 1} if it is the weight"
            )
        )
    return True


def _sign_of_no_weight(values: Floats) -> str | None:
    """What makes whole numbers about as likely to be times or ids as to be weights."""
    if len(values) < _FEWEST or not are_whole(values):
        return None
    if count_rows(values):
        return "counts up by one, so it may number the edges"
    low, high = values.min(), values.max()
    if (
        never_fall(values)
        and high > _SMALL
        and 2 * np.count_nonzero(np.diff(values)) >= len(values)
    ):
        return "only ever rises, so it may hold times"
    like_ids = high - low + 1 == len(values) > 2 * _FEWEST or _SMALL**2 <= low > high / 2
    if like_ids and len(np.unique(values)) == len(values):
        return "never repeats in a narrow range, so it may identify the edges"
    return None


def _ignore(table: Table, column: int, reason: str) -> None:
    table.origin.note(
        f"ignored column {column + 1}, which {reason}"
        + remedies(f"pass --weight {column + 1} if it is the weight")
    )


def _pairs_recur(values: Floats, draft: Draft) -> bool:
    """Whether a log of events: in order of these values, with the same pair at several of them."""
    if len(values) < _FEWEST or len(np.unique(values)) < _FEWEST:
        return False
    pairs = np.asarray(draft.source, np.int64) << 32 | np.asarray(draft.target)
    _, first, which = np.unique(pairs, return_index=True, return_inverse=True)
    return bool((values != values[first][which]).any())


def _describe_ends(table: Table, ends: tuple[int, int], spare: list[int]) -> bool:
    """Whether two columns give a value of each end's own, such as its class or another id."""
    rows = [row for row in table.head(10 * _SAMPLE) if len(row) > max(*ends, *spare)]
    pairs = [(row[end], row[own]) for row in rows for end, own in zip(ends, spare, strict=True)]
    value = dict(pairs)
    varied = len(set(value.values())) > 1 and len(pairs) - len(value) >= _FEWEST
    return varied and len(set(pairs)) == len(value)
