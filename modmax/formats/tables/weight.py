"""Which column holds the weights, where the user names none. It is never a time or an id."""

import re

import numpy as np

from ...base.arrays import Floats
from ..draft import Draft
from ..names import listed
from ..numbers import as_weight, is_missing, is_number
from ..remedies import remedies
from .contents import FEWEST, are_times, are_whole, as_numbers, count_rows, describes, never_fall
from .headings import folded, is_label, is_time, likely_first, usual_weight
from .table import Cells

_SAMPLE = 100  # rows that settle whether a column holds numbers
_STAND_INS = (["0"], ["2"], ["3"])  # as pandas heads a last column that has no name
_NEARLY_ALL = 0.8  # of all pairs, since a survey misses some
_SMALL = 100  # weights that people type are below this, and ids of databases above its square
_TIE = re.compile(r"tied?|link(ed)?|edge|connect(ed|ion)|presen(t|ce)|adjacen(t|cy)|friendship")


def found_weights(
    cells: Cells, ends: tuple[int, int], spare: list[int], draft: Draft, unweighted: bool
) -> Floats | None:
    """Those under a heading that means the weight, or else the first that have no heading."""
    headings = list(map(cells.heading, spare))
    found = usual_weight(headings)
    column = spare[found] if found is not None and any(cells.column(spare[found])) else None
    worded = len(cells) > 0 and not is_number(cells.sample(spare[0])[0])
    if column is None and (cells.headings or unweighted or worded):
        column = _tie_column(cells, ends, spare, draft, unweighted)
    elif unweighted and _listed_pairs(draft) < 1:
        return None
    if unweighted:  # which leaves a pair of weight 0 unlinked, as in a matrix
        return None if column is None else cells.weights(column, optional=False)
    if column is not None:
        values = cells.weights(column, optional=_listed_pairs(draft) < 1)
    elif cells.headings and headings not in _STAND_INS:
        if unused := _unused(cells, spare):
            cells.origin.note(f"read as unweighted{unused}")
        return None
    else:
        if (column := _bare_column(cells, ends, spare)) is None:
            return None
        values = cells.weights(column, optional=_listed_pairs(draft) < 1)
        if not _are_weights(values, cells, column, draft):
            return None
    advice = _unused(cells, [k for k in spare if k != column], "pass --unweighted to ignore it")
    cells.origin.note(f"column {cells.title(column)} is the weight{advice}")
    return values


def _unused(cells: Cells, spare: list[int], advice: str = "") -> str:
    """The end of a note: the headed columns that are left, and the options that would use them."""
    left = {cells.heading(k): cells.sample(k) for k in spare if not is_label(cells.heading(k))}
    numeric = [h for h, v in left.items() if v and all(map(is_number, v[:_SAMPLE]))]
    numeric = [heading for heading in numeric if not is_time(heading)]
    others = [heading for heading, v in left.items() if heading not in numeric and len(set(v)) > 1]
    return (f", without {listed(others)}" if others else "") + remedies(
        advice,
        f"--weight can choose from {listed(likely_first(numeric))}" if numeric else "",
        "--layers with --layer takes a column as layers" if others else "",
    )


def _tie_column(
    cells: Cells, ends: tuple[int, int], spare: list[int], draft: Draft, unweighted: bool
) -> int | None:
    """The column that says which pairs are linked, in a list that also has those which are not."""
    share, found, worded = _listed_pairs(draft), [], []
    for column in spare:
        heading = cells.heading(column)
        named = _TIE.fullmatch(folded(heading))
        if not named and (not share or is_time(heading) or (heading and is_label(heading))):
            continue
        texts = cells.sample(column)
        of_node = not named and any(describes(texts, cells.sample(end)) for end in ends)
        if of_node or len(set(texts)) < 2:
            continue
        values = {as_weight(text) for text in set(texts) if text and not is_missing(text)}
        numbers = as_numbers([value.replace(",", ".") for value in values])
        binary = numbers is not None and set(numbers.tolist()) <= {0, 1}
        if named and binary:
            return column
        if numbers is None:
            worded += [column] if share == 1 else []
        elif binary or (share == 1 and not (unweighted and numbers.all())):
            found.append(column)
    if not unweighted and len(found) != 1 and (found or (worded and len(draft.names) > FEWEST)):
        choices = (f"pass --weight {cells.title(column)}" for column in found[:4])
        advice = remedies(*choices) or "; keep only the rows of those that are"
        raise cells.origin.error(f"all pairs are listed, but not which are linked{advice}")
    return found[0] if len(found) == 1 else None


def _listed_pairs(draft: Draft) -> float:
    """The share of all pairs that are listed, if that is nearly all and none more often than most.

    Without its weights, such a list is no network.
    """
    source, target, _ = draft.columns()
    tails, heads = (np.count_nonzero(np.bincount(end)) for end in (source, target))
    size = len(draft.names)
    pairs = tails * heads if tails + heads == size else size * (size - 1) // 2
    least = pairs * (_NEARLY_ALL if size > FEWEST else 1)
    if size < 4 or min(tails, heads) < 2 or len(source) < max(least, FEWEST):
        return 0
    keys = np.minimum(source, target).astype(np.int64) * size + np.maximum(source, target)
    counts = np.unique(keys[source != target], return_counts=True)[1]
    even = len(counts) >= least and np.mean(counts == counts.max()) >= _NEARLY_ALL
    return len(counts) / int(pairs) if even else 0


def _bare_column(cells: Cells, ends: tuple[int, int], spare: list[int]) -> int | None:
    """The first column that is left over, if it holds numbers."""
    last = spare[-1:]
    spare = [index for index in spare[:2] if any(cells.column(index))]
    if spare and spare[0] < min(ends):  # times and ids come before the ends, and seldom a weight
        values = as_numbers(cells.column(spare[0]))
        if values is not None and (are_whole(values) or are_times(values) or never_fall(values)):
            _ignore(cells, spare[0], "may hold times, layers or ids")
            spare = last if spare[1:] == last and last[0] > max(ends) else []
    if not spare:
        return None
    if not any(map(is_number, cells.column(spare[0]))):
        advice = remedies(
            "--source, --target and --weight choose columns by number",
            f"--layers with --layer {cells.title(spare[0])} takes it as layers",
        )
        cells.origin.note(f"ignored column {cells.title(spare[0])}, which holds no numbers{advice}")
        return None
    if len(spare) > 1:
        classes, names = (cells.sample(a) + cells.sample(b) for a, b in (spare, ends))
        if describes(classes, names):
            _ignore(cells, spare[0], "describes one end, as the next does the other")
            return None
        advice = remedies(
            "--weight can choose one", "--layers with --layer takes any column as layers"
        )
        cells.origin.note(f"ignored the columns after {spare[0] + 1}{advice}")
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
    title = cells.title(column)
    advice = remedies(
        f"pass --weight {title} if it is the weight", f"--layers with --layer {title} for layers"
    )
    cells.origin.note(f"ignored column {title}, which {reason}{advice}")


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
