"""Adjacency matrices: a table of weights, with or without names along its edges."""

import re
from dataclasses import dataclass

import numpy as np

from ..draft import Draft, EdgelessError
from ..numbers import is_missing, is_number, is_word, weights
from ..options import Posing
from ..remedies import remedies
from .axes import Labelled, as_in_r, from_labelled
from .contents import as_numbers
from .headings import end_columns, numbered_columns, paired_columns, stem, usual_weight
from .table import Table

_SAMPLE = 20  # rows that settle whether a table holds numbers
_MOST = 0.8  # the share of cells or names that makes the rest look like slips
_SPARSE = 0.25  # a share of zeros that a wide edge list is unlikely to have
_WIDEST_LIST = 4  # source, target, weight and time


@dataclass(frozen=True)
class _Layout:
    """Where the names are. What has none is numbered from 1."""

    body: Table
    column_names: list[str] | None
    has_row_names: bool

    @property
    def width(self) -> int:
        return len(self.column_names or ()) or self.body.width - self.has_row_names


def fits(table: Table) -> bool:
    """Whether a table is a matrix rather than an edge list. Says so where either could be.

    A few bad cells do not change the answer, so that they are reported rather than taken for names.
    """
    top, *rows = table.head(_SAMPLE)
    if table.width < 3 or not rows or end_columns(top):
        return False
    entries = [cell for row in rows for cell in row[1:] if is_word(cell) or is_number(cell)]
    layout = _layout(table)
    if layout.column_names and layout.has_row_names:
        names = layout.body.column(0)
        shared = _folded(names + as_in_r(names[: layout.width])) & _folded(layout.column_names)
        if len(shared) >= _MOST * max(layout.width - 1, len(layout.body) - 1, 2):
            marked = table.width > _WIDEST_LIST and len(set(filter(is_word, entries))) <= 2
            return marked or sum(map(is_number, entries)) >= len(entries) / 2
    if sum(map(is_number, entries)) < _MOST * len(entries):
        return False
    if all(is_word(row[1]) for row in rows if row[1:]) or _is_captioned(table):
        return False  # a second column of names, however many numbers follow
    if layout.column_names is None:
        return _fits_unlabelled(layout)
    if top[0] and _names_two_ends(top):
        return False
    if usual_weight(top[2:]) is not None and len(top) <= _WIDEST_LIST + 1:
        return False
    if _is_binary(rows, layout) or len(layout.body) == layout.width > _WIDEST_LIST:
        return True
    counting = len({name.rstrip("0123456789") for name in layout.column_names}) == 1
    if counting and layout.width > _WIDEST_LIST:  # V1, V2 and so on say no more than no headings
        return _fits_unlabelled(layout)
    names = layout.body.column(0)
    wide = layout.width >= _WIDEST_LIST or not top[0]
    named = not all(map(is_number, names)) and len(set(names)) == len(names)
    return wide and named and not numbered_columns(top)


def read_table(table: Table, posing: Posing) -> Draft:
    """An empty cell is no edge."""
    layout = _layout(table)
    body, skip, width = layout.body, int(layout.has_row_names), layout.width
    if not body:
        raise EdgelessError(body.origin)
    texts: list[str] = []
    for line, row in zip(body.lines, body, strict=True):
        if len(row) < skip + width or any(row[skip + width :]):
            raise body.origin.error(f"this row has {len(row) - skip} entries, not {width}", line)
        texts += row[skip : skip + width]
    place = np.flatnonzero([text not in ("", "0") for text in texts])
    entries = [texts[index] for index in place.tolist()]
    values = np.zeros(len(texts))
    if gaps := set(filter(is_missing, set(entries))):
        absent = np.array([text in gaps for text in entries], np.bool_)
        values[place[absent]] = np.nan
        place, entries = place[~absent], [text for text in entries if text not in gaps]
    lines = np.array(body.lines, np.int64)[place // max(width, 1)].tolist()
    values[place] = weights(entries, lines, body.origin)
    rows = body.column(0) if layout.has_row_names else None
    matrix = Labelled(values.reshape(len(body), width), rows, layout.column_names, body.lines)
    return from_labelled(matrix, posing, body.origin)[0]


def _is_captioned(table: Table) -> bool:
    """Whether a comment above the rows names the two ends of an edge list."""
    caption = list(table.caption)
    return len(caption) == table.width and bool(end_columns(caption) or _names_two_ends(caption))


def _names_two_ends(top: list[str]) -> bool:
    """As node1 and node2 do, unless node3 follows."""
    pairs = [numbered_columns(top), *paired_columns(top)]
    return (0, 1) in pairs and stem(top[2]) != stem(top[1])


def _layout(table: Table) -> _Layout:
    top, *rows = table.head(_SAMPLE)
    if rows and len(rows[0]) == len(top) + 1:
        return _Layout(table.below(1), top, True)  # R writes no corner
    blank_corner = not top[0] and all(top[1:]) and all(row[0] for row in rows)
    named_rows = sum(is_word(row[0]) for row in rows) > len(rows) / 2
    mirrored = len(set(top[1:])) == len(top) - 1 and top[1:] == table.column(0)[1:]
    titled = sum(map(is_word, top[1:])) > (len(top) - 1) / 2
    # A table of counts has a word in its corner, and numbers for names.
    crossed = is_word(top[0]) and not named_rows and len(set(top)) == len(top) > 3
    crossed = crossed and not any(map(is_word, top[1:-1]))
    if blank_corner or titled or crossed or (mirrored and is_word(top[0])):
        cornered = blank_corner or named_rows or mirrored or crossed
        return _Layout(table.below(1), top[cornered:], cornered)
    if len(table) - 1 == len(top) > _WIDEST_LIST and top == list(map(str, range(len(top)))):
        return _Layout(table.below(1), top, False)  # pandas numbers the columns
    return _Layout(table, None, named_rows)


def _fits_unlabelled(layout: _Layout) -> bool:
    table, size = layout.body, layout.width
    rows = table.head(_SAMPLE)
    binary = _is_binary(rows, layout)
    if table.ragged or size < 3:
        return False
    if len(table) != size and size > _WIDEST_LIST:
        sparse = sum(row.count("0") for row in rows) > _SPARSE * size * len(rows)
        return sparse or binary or _are_measurements(rows)
    if len(table) != size:
        return binary and len(table) > 2  # as a list, its only nodes would be 0 and 1
    if size > _WIDEST_LIST:
        return True
    block = [row[layout.has_row_names :] for row in rows]
    diagonal = [row[index] for index, row in enumerate(block)]
    hollow = all(
        not (is_word(cell) or is_number(cell)) or not cell.strip("0.,e+") for cell in diagonal
    )
    symmetric = block == [list(column) for column in zip(*block, strict=True)]
    fractions = any(re.match(r"-?0?[.,]0*+[1-9]", row[0]) for row in block)
    chosen = binary or hollow or (symmetric and (size > 3 or fractions))
    kind, other = ("a matrix", "edgelist") if chosen else ("an edge list", "matrix")
    advice = remedies(f"else pass --format {other}")
    table.origin.note(f"read {size} by {size} numbers as {kind}{advice}")
    return chosen


def _are_measurements(rows: list[list[str]]) -> bool:
    """Whether the first three columns mostly hold fractions, which name no nodes."""
    values = as_numbers([cell for row in rows for cell in row[:3]])
    return values is not None and bool(np.mean(values != np.floor(values)) >= _MOST)


def _is_binary(rows: list[list[str]], layout: _Layout) -> bool:
    entries = {cell for row in rows for cell in row[layout.has_row_names :]}
    return all(re.fullmatch(r"([01](\.0*(e\+00)?)?)?", cell) for cell in entries)


def _folded(names: list[str]) -> set[str]:
    return set(map(str.casefold, names))
