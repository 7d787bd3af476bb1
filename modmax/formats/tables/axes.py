"""The labels along the axes of a matrix, in a file or a frame: which are nodes, and which match."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..draft import Draft
from ..names import listed, shown
from ..numbers import EXCEL_ERRORS, is_number, without_decimals
from ..options import Posing
from ..origin import Origin
from ..remedies import remedies
from .entries import from_entries, mismatch, nonzero_entries
from .headings import folded

_TOTAL = re.compile(r"(grand|row|col|column)?(total|sum|all|margin|mean|average|degree)[se]?")
# What the Web of Life and field ecologists record beside the interactions of each species.
_EFFORT = re.compile(r"abundances?|frequencyofoccurr?ences?|(num|number|no)of[a-z]+(sampled|sed)")
_COUNTER = re.compile(r"(|V|X|Var|Column ?|\.\.\.)([01])")  # starts an axis that has no names
_ROUNDING = 5e-3  # of a total that is printed with few digits
_R_RESERVED = {"if", "else", "repeat", "while", "function", "for", "next", "break", "in"}
_R_RESERVED |= {"TRUE", "FALSE", "NULL", "Inf", "NaN", "NA"}


class Labelled(NamedTuple):
    """A dense matrix. An axis without labels has None."""

    values: NDArray[Any]
    rows: Sequence[Hashable] | None
    columns: Sequence[Hashable] | None
    lines: Sequence[int] | None = None  # of the rows


def from_labelled(matrix: Labelled, posing: Posing, origin: Origin) -> tuple[Draft, list[Hashable]]:
    """The network, and the label of each node. Those without labels are numbered from 1."""
    values, own_rows, own_columns, lines = _without_margins(matrix, posing, origin)
    height, width = values.shape
    if height == width and not posing.bipartite:
        if _only_counts(own_columns, own_rows, origin):
            own_columns = own_rows
        elif _only_counts(own_rows, own_columns, origin):
            own_rows = own_columns
    first = height + 1 if posing.bipartite and not own_rows else 1
    rows = list(own_rows or range(1, height + 1))
    columns = list(own_columns or range(first, first + width))
    row_names, column_names = list(map(str, rows)), list(map(str, columns))
    if errors := EXCEL_ERRORS.intersection(row_names + column_names):
        raise origin.error(f"{shown(min(errors))} stands in place of a label; give the name")
    row, column, value = nonzero_entries(values, origin)
    if not posing.bipartite and row_names != column_names:
        if (order := as_rows(column_names, row_names)) is None:
            place = _united(row_names, column_names, bool(own_rows and own_columns), posing, origin)
            rows += [own for own in columns if place[str(own)] >= height]
            order, row_names = list(map(place.__getitem__, column_names)), list(place)
        column, column_names = np.array(order, np.int32)[column], row_names
    draft = from_entries(
        row,
        column,
        value,
        row_names=row_names,
        column_names=column_names,
        posing=posing,
        origin=origin,
        lines=None if lines is None else np.asarray(lines)[row].tolist(),
    )
    return draft, rows + columns if posing.bipartite else rows


def _united(
    rows: list[str], columns: list[str], labelled: bool, posing: Posing, origin: Origin
) -> dict[str, int]:
    """The place of each node, where some have only a row or a column, as in a table of counts."""
    place = {name: index for index, name in enumerate(dict.fromkeys(rows + columns))}
    distinct = len(set(rows)) == len(rows) and len(set(columns)) == len(columns)
    if not (labelled and distinct and len(place) < len(rows) + len(columns)):
        raise mismatch(rows, columns, origin, "pass --format edgelist if each row is an edge")
    faults = " and ".join(
        f"{listed(lone)} {'has' if len(lone) == 1 else 'have'} no {lack}"
        for own, others, lack in ((rows, set(columns), "column"), (columns, set(rows), "row"))
        if (lone := [name for name in own if name not in others])
    )
    if posing.directed is None:
        raise origin.error(
            f"in the matrix, {faults}; give the rows and columns the same names, or pass "
            "--undirected or --directed to fill in zeros, or --bipartite if they are two sides"
        )
    origin.note(f"in the matrix, {faults}; zeros are filled in")
    return place


def _only_counts(
    axis: Sequence[Hashable] | None, other: Sequence[Hashable] | None, origin: Origin
) -> bool:
    """Whether an axis has no labels, or only those that R, pandas or Excel make up for it."""
    if not axis or not other:
        return not axis
    own, names = list(map(str, axis)), list(map(str, other))
    if own in ([prefix + name for name in names] for prefix in "VX"):
        return True  # R puts a letter before a heading that is a number
    start = _COUNTER.fullmatch(own[0])
    if not start or all(map(is_number, names)) or not set(own).isdisjoint(names):
        return False
    if own != [f"{start[1]}{int(start[2]) + place}" for place in range(len(own))]:
        return False
    origin.note(
        f"{listed(own)} only count places, so both axes are taken to have the same nodes"
        + remedies("pass --bipartite if they are two sides")
    )
    return True


def _without_margins(matrix: Labelled, posing: Posing, origin: Origin) -> Labelled:
    """Without the rows and columns that hold totals or abundances, and are no nodes."""
    values, rows, columns, lines = matrix
    if min(values.shape) < 2:
        return matrix
    names = [list(map(str, axis or ())) for axis in (rows, columns)]
    marked = [[k for k, name in enumerate(axis) if _is_margin(name)] for axis in names]
    with np.errstate(all="ignore"):
        if not any(marked) and _ends_in_totals(values):
            gone = [[size - 1] for size in values.shape]
        else:
            for axis, own in enumerate((values, values.T)):
                if not marked[axis] and _ends_in_sum(own, names[axis], names[1 - axis], posing):
                    marked[axis] = [len(own) - 1]
            gone = [
                [k for k in marked[axis] if _is_no_node(own, k, axis, names, marked, posing)]
                for axis, own in enumerate((values, values.T))
            ]
    if kept := [names[a][k] for a in (0, 1) for k in marked[a] if k not in gone[a]]:
        origin.note(f"{shown(kept[0])} is read as a node, since it does not sum the others")
    if not any(gone):
        return matrix
    left_out = (
        f"the {kind} {shown(names[axis][k]) if names[axis] else k + 1}"
        for axis, kind in enumerate(("row", "column"))
        for k in gone[axis][:3]
    )
    origin.note(f"left out {' and '.join(left_out)}, as totals or abundances are no nodes")

    def without(items: Sequence[Any] | None, axis: int) -> list[Any] | None:
        return [item for k, item in enumerate(items) if k not in gone[axis]] if items else None

    values = np.delete(np.delete(values, gone[0], 0), gone[1], 1)
    return Labelled(values, without(rows, 0), without(columns, 1), without(lines, 0))


def _is_margin(name: str) -> bool:
    return bool(_TOTAL.fullmatch(folded(name)) or _EFFORT.fullmatch(folded(name)))


def _is_no_node(
    values: NDArray[Any],
    row: int,
    axis: int,
    names: list[list[str]],
    marked: list[list[int]],
    posing: Posing,
) -> bool:
    """A firm may be called Total, but then it has a column too, and is no sum of the others."""
    name = names[axis][row]
    if _EFFORT.fullmatch(folded(name)) or not (posing.bipartite or name in names[1 - axis]):
        return True
    inner = np.delete(np.nan_to_num(values), marked[1 - axis], 1)
    others = np.delete(inner, marked[axis], 0)
    margins = others.sum(0), others.sum(0) / max(len(others), 1), np.count_nonzero(others, 0)
    return any(np.allclose(inner[row], margin, _ROUNDING, 0) for margin in margins)


def _ends_in_sum(values: NDArray[Any], own: list[str], others: list[str], posing: Posing) -> bool:
    """Whether the last row has no column, and sums the others as no node would by chance."""
    if len(own) < 4 or is_number(own[-1]) or (own[-1] in others and not posing.bipartite):
        return False
    telling = np.count_nonzero(values[-1] > np.nan_to_num(values[:-1]).max(0)) > 1
    return bool(telling) and np.allclose(values[-1], np.nansum(values[:-1], 0), 1e-6, 0)


def _ends_in_totals(values: NDArray[Any]) -> bool:
    """Whether the last row and the last column sum the others, whatever they are called."""
    return min(values.shape) > 3 and all(
        own[-1, -1] > 0 and np.allclose(own[-1], np.nansum(own[:-1], 0), 1e-6, 0)
        for own in (values, values.T)
    )


def as_rows(columns: list[str], rows: list[str]) -> list[int] | None:
    """The row of each column, if they are the same nodes in any order or letter case."""
    for spell in (str, str.casefold, without_decimals):
        position = {spell(name): index for index, name in enumerate(rows)}
        if len(position) == len(rows) and sorted(position) == sorted(map(spell, columns)):
            return [position[spell(name)] for name in columns]
    if len(set(columns)) == len(columns) and columns == as_in_r(rows):
        return list(range(len(rows)))
    return None


def as_in_r(names: list[str]) -> list[str]:
    """The headings that R's `make.names` makes of names, as `read.csv` and `data.frame` do.

    >>> as_in_r(["HLA-A", "3c", "b b", "b.b", "if"])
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
