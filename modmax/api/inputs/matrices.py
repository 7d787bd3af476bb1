"""Adjacency matrices: numpy's and scipy's, and frames of pandas with names along their edges."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ...formats.layers.matrices import from_stack
from ...formats.names import listed
from ...formats.options import Posing, Reading
from ...formats.origin import Origin
from ...formats.tables.axes import Labelled, from_labelled
from ...formats.tables.entries import from_array
from .objects import Found, is_a

_ORIGIN = Origin("the matrix")


def from_matrix(matrix: Any, reading: Reading, posing: Posing) -> Found:
    """The nodes are the indices, and so are the layers of a stack. Masked is no edge."""
    _refuse_columns(reading)
    matrix = matrix.filled(0) if hasattr(matrix, "filled") else matrix
    if matrix.ndim == 3:
        draft = from_stack(matrix, posing, _ORIGIN, axis=reading.layer)
    elif matrix.ndim == 2 and matrix.shape[0] != matrix.shape[1] and not posing.bipartite:
        height, width = matrix.shape
        raise _ORIGIN.error(
            f"it has {height:,} rows and {width:,} columns; give a square one, or one row for each "
            "edge, or pass --bipartite if rows and columns are two sides"
        )
    else:
        draft = from_array(matrix, posing, _ORIGIN)
    layers = {name: int(name) for name in draft.layers.names} if draft.layers else {}
    return Found(draft, list(range(len(draft.names))), layers)


def from_frame(frame: Any, reading: Reading, posing: Posing) -> Found:
    """Its labels are matched as those of a file are."""
    _refuse_columns(reading)
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if words := [str(name) for name, column in frame.items() if not holds_numbers(column)]:
        raise _ORIGIN.error(f"these columns hold more than numbers: {listed(words)}")
    single = all(kind == np.float32 for kind in frame.dtypes)
    values = frame.to_numpy(np.float32 if single else np.float64, na_value=np.nan)
    crossed = frame.index.name is not None and not posing.bipartite
    if is_unnamed(rows) and is_unnamed(columns) and not crossed:
        return from_matrix(values, reading, posing)
    alike = list(map(str, rows)) == list(map(str, columns))
    if len(rows) == len(columns) and not (posing.bipartite or alike):
        if _only_counts(frame.index):
            rows = columns
        elif _only_counts(frame.columns):
            columns = rows
    return Found(*from_labelled(Labelled(values, rows, columns), posing, _ORIGIN))


def _only_counts(axis: Any) -> bool:
    """On an axis that has a name or was made from data, as by `crosstab`, 0, 1, 2 are labels."""
    return is_a(axis, "pandas", "RangeIndex") and axis.name is None and is_unnamed(axis.tolist())


def _refuse_columns(reading: Reading) -> None:
    if (reading.source, reading.target, reading.weight) != (None,) * 3:
        raise _ORIGIN.error("it has no columns for --source, --target or --weight to choose")


def is_unnamed(axis: list[Hashable]) -> bool:
    """Whether the labels of an axis only count its places."""
    return axis == list(range(len(axis)))


def holds_numbers(column: Any) -> bool:
    """Whether a column of a frame has a type of real numbers, or could be given one."""
    return column.infer_objects().dtype.kind in "biuf"
