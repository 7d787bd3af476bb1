"""Whether an array, a frame or a list is a matrix or lists edges."""

from collections.abc import Iterable, Mapping, Set
from numbers import Real
from typing import Any

import numpy as np

from ...formats.numeric.arrays import lists_layers
from ...formats.options import Posing, Reading
from ...formats.origin import Origin
from ...formats.tables.axes import as_rows
from ...formats.tables.headings import end_columns, heads_columns, usual_weight
from . import edges, matrices
from .objects import Found, as_list, is_collection

_ORIGIN = Origin("the graph")
_WIDEST_EDGE = 3  # two nodes and a weight


def from_array(array: Any, reading: Reading, posing: Posing) -> Found:
    """A square array is a matrix. One of two or three columns lists edges."""
    if array.dtype.names or (array.dtype.kind in "OUS" and array.ndim in (1, 2)):
        return from_list(array.tolist(), reading, posing)
    if reading.format == "matrix" or array.ndim != 2 or array.dtype.kind not in "biuf":
        return matrices.from_matrix(array, reading, posing)
    listing = reading.format in ("edgelist", "adjlist") or lists_layers(array, posing)
    if listing or _lists_edges(np.asarray(array), posing):
        return edges.from_rows(array.tolist(), reading, posing)
    return matrices.from_matrix(array, reading, posing)


def from_list(items: Iterable[Any], reading: Reading, posing: Posing) -> Found:
    """Rows are edges, unless they are lists of numbers in the shape of a matrix."""
    rows = list(items)
    for row in rows:
        if not isinstance(row, tuple) and (not is_collection(row) or isinstance(row, Mapping)):
            raise _ORIGIN.error(f"a list must hold pairs of nodes, not {type(row).__name__}")
    tuples = any(isinstance(row, tuple | Set) for row in rows)
    rows = [row if isinstance(row, tuple) else as_list(row) for row in rows]
    widths = set(map(len, rows))
    if reading.format == "matrix":
        if len(widths) != 1:
            raise _ORIGIN.error("the rows of a matrix must have one length")
        return matrices.from_matrix(np.array(rows), reading, posing)
    square = widths == {len(rows)} or (posing.bipartite and len(widths) == 1)
    if (
        square
        and not (reading.format or posing.layers)
        and (max(widths) > _WIDEST_EDGE or not tuples)
    ):
        numbers = all(isinstance(cell, Real) for row in rows for cell in row)
        if numbers and (max(widths) > _WIDEST_EDGE or _is_small_matrix(np.array(rows))):
            return matrices.from_matrix(np.array(rows), reading, posing)
    return edges.from_rows(rows, reading, posing)


def from_frame(frame: Any, reading: Reading, posing: Posing) -> Found:
    """A frame is a matrix if its rows and columns are the same nodes, or two sides."""
    chosen = reading.source, reading.target, reading.layer, reading.window
    if reading.format in ("edgelist", "adjlist") or any(chosen):
        return edges.from_frame(frame, reading, posing)
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    unnamed = matrices.is_unnamed(columns)
    if len(rows) < len(columns) <= len(rows) + 2 and not unnamed:  # perhaps with totals
        names = frame.iloc[:, 0]  # as from `read_csv` without `index_col`
        if _same_nodes(names.tolist(), columns[1 : len(rows) + 1]):
            return matrices.from_frame(frame.iloc[:, 1:].set_axis(names), reading, posing)
    if reading.format == "matrix" or (_same_nodes(rows, columns) and not unnamed):
        is_matrix = True
    elif not all(matrices.holds_numbers(column) for _, column in frame.items()):
        is_matrix = False
    elif None not in (frame.index.name, frame.columns.name):  # as `crosstab` and `pivot` name them
        is_matrix = not end_columns(list(map(str, columns)))
    elif unnamed:
        values = frame.to_numpy(float, na_value=np.nan)
        is_matrix = not (lists_layers(values, posing) or _lists_edges(values, posing))
    else:
        is_matrix = _has_nodes_for_headings(frame, posing)
    return (matrices.from_frame if is_matrix else edges.from_frame)(frame, reading, posing)


def _same_nodes(rows: list[Any], columns: list[Any]) -> bool:
    """Compared as text, since `read_csv` makes text of only one axis."""
    if not rows or len(rows) != len(columns):
        return False
    return rows == columns or as_rows(list(map(str, columns)), list(map(str, rows))) is not None


def _has_nodes_for_headings(frame: Any, posing: Posing) -> bool:
    """Whether a frame of numbers is a matrix, though its rows and columns differ in name."""
    headings, (height, width) = list(map(str, frame.columns)), frame.shape
    listing = heads_columns(headings) or usual_weight(headings) is not None
    if end_columns(headings) or posing.layers or (listing and width <= _WIDEST_EDGE):
        return False
    named_rows = not all(isinstance(row, int) for row in frame.index.tolist())
    if posing.bipartite:
        numbered = all(isinstance(column, int) for column in frame.columns.tolist())
        return named_rows or numbered or bool(frame.isin((0, 1)).all(axis=None))
    if len(set(headings) & set(map(str, frame.index))) > max(width / 2, 2):  # as with totals
        return True
    return height == width and (named_rows or width > _WIDEST_EDGE)


def _lists_edges(array: Any, posing: Posing) -> bool:
    height, width = array.shape
    if width not in (2, _WIDEST_EDGE) or array.dtype.kind == "b":
        return False
    whole = bool(np.isfinite(array[:, :2]).all() and (array[:, :2] % 1 == 0).all())
    if height == width or posing.bipartite:
        if whole and not _is_plainly_matrix(array):
            _note_choice(array, "a matrix", "--format edgelist")
        return False
    if not whole or (width == _WIDEST_EDGE and np.isin(array, (0, 1)).all()):
        return False
    if width == _WIDEST_EDGE:
        _note_choice(array, "edges with weights", "--bipartite")
    return True


def _is_small_matrix(array: Any) -> bool:
    """For a list of lists, which is more often a list of edges."""
    if array.shape[1] == _WIDEST_EDGE and _is_plainly_matrix(array):
        return True
    _note_choice(array, "edges", "--format matrix")
    return False


def _is_plainly_matrix(array: Any) -> bool:
    """As edges, it would have two nodes at most, or be symmetric by chance."""
    return bool(np.isin(array, (0, 1)).all() or np.array_equal(array, array.T))


def _note_choice(array: Any, kind: str, remedy: str) -> None:
    height, width = array.shape
    _ORIGIN.note(f"read {height:,} by {width} numbers as {kind}; else pass {remedy}")
