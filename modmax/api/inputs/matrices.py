"""Adjacency matrices: numpy's and scipy's, and frames of pandas with names along their edges."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ...formats.names import listed
from ...formats.options import Posing, Reading
from ...formats.origin import Origin
from ...formats.tables.entries import from_array
from .objects import Found

_ORIGIN = Origin("the matrix")


def from_matrix(
    matrix: Any,
    reading: Reading,
    posing: Posing,
    names: tuple[list[Hashable], list[Hashable]] | None = None,
) -> Found:
    """Without names for its rows and columns, the nodes are the indices. Masked is no edge."""
    if (reading.source, reading.target, reading.weight) != (None,) * 3:
        raise _ORIGIN.error("it has no columns for --source, --target or --weight to choose")
    if matrix.ndim == 2 and matrix.shape[0] != matrix.shape[1] and not posing.bipartite:
        height, width = matrix.shape
        raise _ORIGIN.error(
            f"it has {height:,} rows and {width:,} columns; give a square one, or one row for each "
            "edge, or pass --bipartite if rows and columns are two sides"
        )
    draft = from_array(matrix.filled(0) if hasattr(matrix, "filled") else matrix, posing, _ORIGIN)
    if names is None:
        return Found(draft, list(range(len(draft.names))))
    rows, columns = names
    nodes = rows + columns if posing.bipartite else rows
    draft.names = list(map(str, nodes))
    return Found(draft, nodes)


def from_frame(frame: Any, reading: Reading, posing: Posing) -> Found:
    """Columns may stand in another order than rows. An axis without names has the other's."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if words := [str(name) for name, column in frame.items() if not holds_numbers(column)]:
        raise _ORIGIN.error(f"these columns hold more than numbers: {listed(words)}")
    single = all(kind == np.float32 for kind in frame.dtypes)
    values = frame.to_numpy(np.float32 if single else np.float64, na_value=np.nan)
    if is_unnamed(rows) and is_unnamed(columns):
        return from_matrix(values, reading, posing)
    if len(rows) == len(columns) and not posing.bipartite:
        if order := column_order(rows, columns):
            values = values[:, order]
        elif is_unnamed(rows):
            rows = columns
        elif not is_unnamed(columns):
            odd = sorted(set(map(str, rows)) ^ set(map(str, columns)))
            fault = f"only one of them has {listed(odd)}" if odd else "a name is repeated"
            raise _ORIGIN.error(
                f"its rows and columns are not the same nodes: {fault}; "
                "pass --bipartite if they are two sides"
            )
        columns = rows
    return from_matrix(values, reading, posing, (rows, columns))


def column_order(rows: list[Hashable], columns: list[Hashable]) -> list[int] | None:
    """The column of each row, if they are the same nodes. `read_csv` makes text of only one."""
    if rows == columns:
        return list(range(len(rows)))
    position = {str(name): index for index, name in enumerate(columns)}
    if len(position) < len(columns) or sorted(position) != sorted(map(str, rows)):
        return None
    return [position[str(name)] for name in rows]


def is_unnamed(axis: list[Hashable]) -> bool:
    """Whether the labels of an axis only count its places."""
    return axis == list(range(len(axis)))


def holds_numbers(column: Any) -> bool:
    """Whether a column of a frame has a type of real numbers, or could be given one."""
    return column.infer_objects().dtype.kind in "biuf"
