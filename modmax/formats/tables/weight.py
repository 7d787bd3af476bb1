"""Which column holds the weights, where the user names none. It is never a time or an id."""

import numpy as np

from ...base.arrays import Floats
from ..draft import Draft
from ..numbers import is_number
from ..remedies import remedies
from .contents import FEWEST, are_times, are_whole, as_numbers, count_rows, describes, never_fall
from .headings import offer_weights, usual_weight
from .table import Cells

_SAMPLE = 100  # rows that settle whether a column holds numbers
_SMALL = 100  # weights that people type are below this, and ids of databases above its square


def found_weights(
    cells: Cells, ends: tuple[int, int], spare: list[int], draft: Draft
) -> Floats | None:
    """Those under a heading that means the weight, or else the first that have no heading."""
    headings = list(map(cells.heading, spare))
    found = usual_weight(headings)
    if found is not None and any(cells.column(column := spare[found])):
        values = cells.weights(column)
    elif cells.headings and headings not in (["0"], ["2"]):  # as pandas heads a value without one
        numeric = [k for k in spare if all(map(is_number, cells.sample(k)[:_SAMPLE] or [""]))]
        offer_weights(list(map(cells.heading, numeric)), cells.origin)
        return None
    else:
        if (bare := _bare_column(cells, ends, spare)) is None:
            return None
        column, values = bare, cells.weights(bare)
        if not _are_weights(values, cells, column, draft):
            return None
    advice = remedies("pass --unweighted to ignore it")
    cells.origin.note(f"column {cells.title(column)} is the weight{advice}")
    return values


def _bare_column(cells: Cells, ends: tuple[int, int], spare: list[int]) -> int | None:
    """The first column that is left over, if it holds numbers."""
    last = spare[-1:]
    spare = [index for index in spare[:2] if any(cells.column(index))]
    if spare and spare[0] < min(ends):  # times and ids come before the ends, and seldom a weight
        values = as_numbers(cells.column(spare[0]))
        if values is not None and (are_whole(values) or are_times(values) or never_fall(values)):
            _ignore(cells, spare[0], "may hold times or ids")
            spare = last if spare[1:] == last and last[0] > max(ends) else []
    if not spare:
        return None
    if not any(map(is_number, cells.column(spare[0]))):
        advice = remedies("--source, --target and --weight choose columns by number")
        cells.origin.note(f"ignored column {cells.title(spare[0])}, which holds no numbers{advice}")
        return None
    if len(spare) > 1:
        classes, names = (cells.sample(a) + cells.sample(b) for a, b in (spare, ends))
        if describes(classes, names):
            _ignore(cells, spare[0], "describes one end, as the next does the other")
            return None
        cells.origin.note(f"ignored the columns after {spare[0] + 1}; --weight can choose one")
    return spare[0]


def _are_weights(values: Floats, cells: Cells, column: int, draft: Draft) -> bool:
    """Whether a column without a heading holds weights, and not times or the edges' numbers."""
    if not len(values) or not np.isfinite(values).all():
        return True
    if are_times(values) or (never_fall(values) and _pairs_recur(values, draft)):
        _ignore(cells, column, "holds times")
        return False
    if sign := _sign_of_no_weight(values):
        title = cells.title(column)
        choices = "pass --unweighted to ignore it", f"pass --weight {title} if it is the weight"
        raise cells.origin.error(f"column {title} {sign}{remedies(*choices)}")
    return True


def _ignore(cells: Cells, column: int, reason: str) -> None:
    advice = remedies(f"pass --weight {cells.title(column)} if it is the weight")
    cells.origin.note(f"ignored column {cells.title(column)}, which {reason}{advice}")


def _sign_of_no_weight(values: Floats) -> str | None:
    """What makes whole numbers about as likely to be times or ids as to be weights."""
    if len(values) < FEWEST or not are_whole(values):
        return None
    if count_rows(values):
        return "counts up by one, so it may number the edges"
    low, high, size = values.min(), values.max(), len(values)
    if never_fall(values) and high > _SMALL and 2 * np.count_nonzero(np.diff(values)) >= size:
        return "only ever rises, so it may hold times"
    like_ids = high - low + 1 == size > 2 * FEWEST or _SMALL**2 <= low > high / 2
    if like_ids and len(np.unique(values)) == size:
        return "never repeats in a narrow range, so it may identify the edges"
    return None


def _pairs_recur(values: Floats, draft: Draft) -> bool:
    """Whether a log of events: in order of these values, with the same pair at several of them."""
    if len(np.unique(values)) < FEWEST:
        return False
    pairs = np.asarray(draft.source, np.int64) << 32 | np.asarray(draft.target)
    _, first, which = np.unique(pairs, return_index=True, return_inverse=True)
    return bool((values != values[first][which]).any())
