"""Whether an array, a frame or a list is a matrix or lists edges."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from ...formats.options import Posing, Reading
from ...formats.origin import Origin
from ...formats.tables.headings import end_columns, numbered_columns, usual_weight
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
    if reading.format == "edgelist" or _lists_edges(np.asarray(array), posing):
        return edges.from_rows(array.tolist(), reading, posing)
    return matrices.from_matrix(array, reading, posing)


def from_list(items: Iterable[Any], reading: Reading, posing: Posing) -> Found:
    """Rows are edges, unless they are lists of numbers in the shape of a matrix."""
    rows = list(items)
    for row in rows:
        if not isinstance(row, tuple) and (not is_collection(row) or isinstance(row, Mapping)):
            raise _ORIGIN.error(f"a list must hold pairs of nodes, not a {type(row).__name__}")
    tuples = any(isinstance(row, tuple | Set) for row in rows)
    rows = [row if isinstance(row, tuple) else as_list(row) for row in rows]
    widths = set(map(len, rows))
    if reading.format == "matrix":
        if len(widths) != 1:
            raise _ORIGIN.error("the rows of a matrix must have one length")
        return matrices.from_matrix(np.array(rows), reading, posing)
    square = widths == {len(rows)} or (posing.bipartite and len(widths) == 1)
    if square and reading.format is None and (max(widths) > _WIDEST_EDGE or not tuples):
        numbers = all(isinstance(cell, int | float) for row in rows for cell in row)
        if numbers and (max(widths) > _WIDEST_EDGE or _is_small_matrix(np.array(rows))):
            return matrices.from_matrix(np.array(rows), reading, posing)
    return edges.from_rows(rows, reading, posing)


def from_frame(frame: Any, reading: Reading, posing: Posing) -> Found:
    """A frame is a matrix if its rows and columns are the same nodes, or two sides."""
    if reading.format == "edgelist" or (reading.source, reading.target) != (None, None):
        return edges.from_frame(frame, reading, posing)
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if len(columns) == len(rows) + 1 > 2 and matrices.column_order(frame.iloc[:, 0].tolist(), columns[1:]):
        named = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0])  # `read_csv` without `index_col`
        if not matrices.is_unnamed(columns):
            return matrices.from_frame(named, reading, posing)
    numbers = all(matrices.holds_numbers(column) for _, column in frame.items())
    if numbers and matrices.is_unnamed(rows) and matrices.is_unnamed(columns):
        is_matrix = not _lists_edges(frame.to_numpy(float, na_value=np.nan), posing)
    else:
        is_matrix = bool(matrices.column_order(rows, columns)) and not matrices.is_unnamed(rows)
        is_matrix |= numbers and _has_named_axes(rows, columns, posing)
    if is_matrix or reading.format == "matrix":
        return matrices.from_frame(frame, reading, posing)
    return edges.from_frame(frame, reading, posing)


def _has_named_axes(rows: list[Any], columns: list[Any], posing: Posing) -> bool:
    """Whether a frame of numbers has nodes for headings, and not the words of an edge list."""
    headings = list(map(str, columns))
    if end_columns(headings) or (numbered_columns(headings) and len(headings) <= _WIDEST_EDGE):
        return False
    if usual_weight(headings) is not None and len(headings) == _WIDEST_EDGE:
        return False
    named_rows = not all(isinstance(row, int) for row in rows)
    shaped = posing.bipartite or len(rows) == len(columns)
    return shaped and (named_rows or len(columns) > _WIDEST_EDGE)


def _lists_edges(array: Any, posing: Posing) -> bool:
    height, width = array.shape
    if width not in (2, _WIDEST_EDGE) or array.dtype.kind == "b":
        return False
    whole = bool(np.isfinite(array[:, :2]).all() and (array[:, :2] % 1 == 0).all())
    if height == width or posing.bipartite:
        if whole and not _is_plainly_matrix(array):
            _note_choice(array, "a matrix", "edgelist")
        return False
    if not whole or (width == _WIDEST_EDGE and np.isin(array, (0, 1)).all()):
        return False
    if width == _WIDEST_EDGE:
        _note_choice(array, "edges with weights", "bipartite")
    return True


def _is_small_matrix(array: Any) -> bool:
    """For a list of lists, which is more often a list of edges."""
    if array.shape[1] == _WIDEST_EDGE and _is_plainly_matrix(array):
        return True
    _note_choice(array, "edges", "matrix")
    return False


def _is_plainly_matrix(array: Any) -> bool:
    """As edges, it would have two nodes at most, or be symmetric by chance."""
    return bool(np.isin(array, (0, 1)).all() or np.array_equal(array, array.T))


def _note_choice(array: Any, kind: str, other: str) -> None:
    remedy = "--bipartite" if other == "bipartite" else f"--format {other}"
    _ORIGIN.note(f"read {array.shape[0]:,} by {array.shape[1]} numbers as {kind}; else pass {remedy}")
