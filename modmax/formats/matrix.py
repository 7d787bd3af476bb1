"""Adjacency matrices: a table of weights, with or without names along its edges."""

from dataclasses import dataclass

import numpy as np

from .assemble import Draft
from .entries import from_entries
from .headings import end_columns, numbered_columns, usual_weight
from .numbers import is_number, weights
from .options import Posing
from .table import Table

_SAMPLE = 20  # rows that settle whether a table holds numbers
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
    """Whether a table is a matrix rather than an edge list. Says so where either could be."""
    top, *rows = table.head(_SAMPLE)
    if table.width < 3 or not rows or end_columns(top):
        return False
    if not all(is_number(cell) for row in rows for cell in row[1:] if cell):
        return False
    layout = _layout(table)
    square = len(layout.body) == layout.width
    if layout.column_names is None:
        return _fits_unlabelled(layout, square)
    names = layout.body.column(0)
    if layout.has_row_names and set(names) == set(layout.column_names):
        return True
    if usual_weight(top[2:]) is not None and len(top) <= _WIDEST_LIST + 1:
        return False
    if _is_binary(rows, int(layout.has_row_names)) or (square and layout.width > 3):
        return True
    wide = layout.width >= _WIDEST_LIST or not top[0]
    named = not all(map(is_number, names)) and len(set(names)) == len(names)
    return wide and named and not numbered_columns(top)


def read_table(table: Table, posing: Posing) -> Draft:
    """An empty cell is no edge."""
    layout = _layout(table)
    body, skip, width = layout.body, int(layout.has_row_names), layout.width
    texts: list[str] = []
    for line, row in zip(body.lines, body, strict=True):
        if len(row) < skip + width or any(row[skip + width :]):
            raise body.origin.error(f"this row has {len(row) - skip} entries, not {width}", line)
        texts += row[skip : skip + width]
    place = np.flatnonzero([text not in ("", "0") for text in texts])
    row_of, column_of = (part.astype(np.int32) for part in np.divmod(place, max(width, 1)))
    lines = np.array(body.lines, np.int64)[row_of].tolist()
    value = weights([texts[index] for index in place.tolist()], lines, body.origin)
    row_names, column_names = _names(layout, posing)
    if not posing.bipartite and row_names != column_names and _same_set(row_names, column_names):
        position = {name: index for index, name in enumerate(row_names)}
        column_of = np.array([position[name] for name in column_names], np.int32)[column_of]
        column_names = row_names
    return from_entries(
        row_of,
        column_of,
        value,
        row_names=row_names,
        column_names=column_names,
        posing=posing,
        origin=body.origin,
        lines=lines,
    )


def _layout(table: Table) -> _Layout:
    top, *rows = table.head(_SAMPLE)
    while len(top) > 1 and not top[-1] and not any(any(row[len(top) - 1 :]) for row in rows):
        top.pop()  # a spreadsheet may end every row with empty cells
    words = any(row[0] and not is_number(row[0]) for row in rows)
    if rows and len(rows[0]) == len(top) + 1 and rows[0][-1]:
        return _Layout(table.below(1), top, True)  # R writes no corner
    blank_corner = not top[0] and all(top[1:]) and all(row[0] for row in rows)
    if blank_corner or any(cell and not is_number(cell) for cell in top[1:]):
        cornered = blank_corner or words or top[1:] == table.column(0)[1:]
        return _Layout(table.below(1), top[cornered:], cornered)
    if len(set(top[1:])) == len(top) - 1 > 3 and top[1:] == table.column(0)[1:] and top[0] != "0":
        if not is_number(top[0]):
            return _Layout(table.below(1), top[1:], True)
    if len(table) == len(top) + 1 > 4 and top == [str(index) for index in range(len(top))]:
        return _Layout(table.below(1), top, False)  # pandas numbers the columns
    return _Layout(table, None, words)


def _fits_unlabelled(layout: _Layout, square: bool) -> bool:
    table, size = layout.body, layout.width
    if table.ragged:
        return False
    rows = table.head(_SAMPLE)
    binary = _is_binary(rows, int(layout.has_row_names))
    if not square or size < 3:
        return binary and size > 2 and len(table) > 3 - (size > 3)
    if size > _WIDEST_LIST:
        return True
    block = [row[layout.has_row_names :] for row in rows]
    symmetric = block == [list(column) for column in zip(*block, strict=True)]
    hollow = all(row[k].strip("0.,") == "" for k, row in enumerate(block))
    chosen = binary or hollow or (symmetric and size > 3)
    kind, other = ("a matrix", "edgelist") if chosen else ("an edge list", "matrix")
    table.origin.note(f"read {size} by {size} numbers as {kind}; else pass --format {other}")
    return chosen


def _is_binary(rows: list[list[str]], skip: int) -> bool:
    return {cell for row in rows for cell in row[skip:]} <= {"0", "1", "0.0", "1.0", ""}


def _names(layout: _Layout, posing: Posing) -> tuple[list[str], list[str]]:
    rows = layout.body.column(0) if layout.has_row_names else None
    columns, height = layout.column_names, len(layout.body)
    if height == layout.width and not posing.bipartite:
        if rows and columns and columns in ([f"{p}{r}" for r in rows] for p in "VX"):
            columns = None  # R puts a letter before a heading that is a number
        rows, columns = rows or columns, columns or rows
    first = height + 1 if posing.bipartite and not rows else 1
    return (
        rows or [str(index + 1) for index in range(height)],
        columns or [str(first + index) for index in range(layout.width)],
    )


def _same_set(one: list[str], other: list[str]) -> bool:
    return len(one) == len(other) == len(set(one)) and set(one) == set(other)
