"""Adjacency matrices: a table of weights, with or without names along its edges."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..draft import Draft
from ..numbers import is_missing, is_number, is_word, weights
from ..options import Posing
from ..remedies import remedies
from .contents import as_numbers
from .entries import from_entries, mismatch
from .headings import end_columns, numbered_columns, paired_columns, stem, usual_weight
from .table import Table

_SAMPLE = 20  # rows that settle whether a table holds numbers
_MOST = 0.8  # the share of cells or names that makes the rest look like slips
_SPARSE = 0.25  # a share of zeros that a wide edge list is unlikely to have
_WIDEST_LIST = 4  # source, target, weight and time
_R_RESERVED = {"if", "else", "repeat", "while", "function", "for", "next", "break", "in"}
_R_RESERVED |= {"TRUE", "FALSE", "NULL", "Inf", "NaN", "NA"}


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
        shared = _folded(names + _as_in_r(names[: layout.width])) & _folded(layout.column_names)
        if len(shared) >= _MOST * max(layout.width - 1, len(layout.body) - 1, 2):
            return sum(map(is_number, entries)) >= len(entries) / 2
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
    names = layout.body.column(0)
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
    row_names, column_names = _names(layout, posing)
    order = None if posing.bipartite else _as_rows(column_names, row_names)
    if not posing.bipartite:
        if not order and row_names != column_names:
            otherwise = "pass --format edgelist if each row is an edge"
            raise mismatch(row_names, column_names, body.origin, otherwise)
        for column, own in enumerate(order or range(width)):
            if is_missing(texts[own * width + column]):
                texts[own * width + column] = ""  # a node has no correlation with itself
    place = np.flatnonzero([text not in ("", "0") for text in texts])
    row_of, column_of = (part.astype(np.int32) for part in np.divmod(place, max(width, 1)))
    lines = np.array(body.lines, np.int64)[row_of].tolist()
    value = weights([texts[index] for index in place.tolist()], lines, body.origin)
    if order:
        column_of, column_names = np.array(order, np.int32)[column_of], row_names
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
    if blank_corner or titled or (mirrored and is_word(top[0])):
        cornered = blank_corner or named_rows or mirrored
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


def _as_rows(columns: list[str], rows: list[str]) -> list[int] | None:
    """The row of each column, if they are the same nodes in any order or letter case."""
    for spell in (str, str.casefold):
        position = {spell(name): index for index, name in enumerate(rows)}
        if len(position) == len(rows) and sorted(position) == sorted(map(spell, columns)):
            return [position[spell(name)] for name in columns]
    if len(set(columns)) == len(columns) and columns == _as_in_r(rows):
        return list(range(len(rows)))
    return None


def _as_in_r(names: list[str]) -> list[str]:
    """The headings that R's `make.names` makes of names, as `read.csv` and `data.frame` do.

    >>> _as_in_r(["HLA-A", "3c", "b b", "b.b", "if"])
    ['HLA.A', 'X3c', 'b.b.1', 'b.b', 'if.']
    """
    valid = []
    for name in names:
        prefix = "" if re.match(r"[^\W\d_]|\.(?!\d)", name) else "X"
        valid.append(prefix + re.sub(r"[^\w.]", ".", name) + "." * (name in _R_RESERVED))
    copies = Counter(name for name, made in zip(names, valid, strict=True) if name == made)
    for index, (name, made) in enumerate(zip(names, valid, strict=True)):
        if name != made:
            valid[index] += f".{copies[made]}" if copies[made] else ""
            copies[made] += 1
    return valid


def _folded(names: list[str]) -> set[str]:
    return set(map(str.casefold, names))
