"""From the entries of a matrix, dense or sparse, to a network."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Ints
from ...base.errors import InputError
from ...problem.network import MAX_EDGES
from ..draft import Draft
from ..names import relayed, shown
from ..options import Posing
from ..origin import Origin
from ..remedies import remedies

# A computed matrix may differ from its transpose by rounding: by this share of an entry, or by a
# few units in the last place where its type has fewer digits.
_ASYMMETRY = 1e-9
_LAST_PLACES = 8


def from_array(
    matrix: Any, posing: Posing, origin: Origin, *, first: int = 0, names: list[str] | None = None
) -> Draft:
    """A numpy array or a sparse matrix of SciPy's. Without names, nodes count from `first`."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise origin.error(
            "a matrix must have two dimensions and real entries, "
            f"not the shape {matrix.shape} and the type {relayed(matrix.dtype.name)}"
        )
    height, width = matrix.shape
    origin.check_size(height + width if posing.bipartite else max(height, width))
    row, column, value = nonzero_entries(matrix, origin)
    offset = first + height if posing.bipartite else first
    return from_entries(
        row,
        column,
        value,
        row_names=names or [str(first + index) for index in range(height)],
        column_names=names or [str(offset + index) for index in range(width)],
        posing=posing,
        origin=origin,
    )


def from_entries(
    row: Ints,
    column: Ints,
    value: NDArray[Any],
    *,
    row_names: list[str],
    column_names: list[str],
    posing: Posing,
    origin: Origin,
    lines: Sequence[int] | None = None,
) -> Draft:
    """Rows and columns are the two sides for --bipartite, and else the same nodes.

    A symmetric matrix is an undirected network, and any other a directed one. Entries that repeat
    are summed, and NaN on the diagonal is no loop.
    """
    rounding = _LAST_PLACES * float(np.finfo(value.dtype).eps) if value.dtype.kind == "f" else 0
    with np.errstate(all="ignore"):
        value = value.astype(np.float64)
    kept = value != 0
    draft = Draft(names=row_names, source=row, target=column, origin=origin.name, is_matrix=True)
    if posing.bipartite:
        draft.names = row_names + column_names
        draft.sides = np.arange(len(draft.names)) >= len(row_names)
        column = column + np.int32(len(row_names))
    elif row_names != column_names:
        raise mismatch(row_names, column_names, origin)
    else:
        kept &= ~(np.isnan(value) & (row == column))
        tolerance = max(_ASYMMETRY, rounding)
        if posing.directed or not _is_symmetric(row[kept], column[kept], value[kept], tolerance):
            draft.directed = True
        else:
            kept &= row <= column
    draft.source, draft.target, draft.weight = row[kept], column[kept], value[kept]
    draft.lines = None if lines is None else np.asarray(lines)[kept].tolist()
    return draft


def nonzero_entries(matrix: Any, origin: Origin) -> tuple[Ints, Ints, NDArray[Any]]:
    """The row, column and value of each entry of a dense or sparse matrix."""
    dense = isinstance(matrix, np.ndarray)
    count = int(np.count_nonzero(matrix) if dense else matrix.nnz)
    origin.check_count(count, 2 * MAX_EDGES, "entries")
    if dense:
        row, column = np.nonzero(matrix)
        return row.astype(np.int32), column.astype(np.int32), np.asarray(matrix)[row, column]
    try:
        if hasattr(matrix, "check_format"):  # SciPy's conversions trust the indices
            matrix = matrix.copy()
            matrix.check_format(full_check=True)
            if (np.diff(matrix.indptr) < 0).any():
                raise ValueError("its rows overlap")
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
    except ValueError as error:
        raise origin.error(f"the sparse matrix is damaged: {relayed(str(error))}") from None
    return entries.row.astype(np.int32), entries.col.astype(np.int32), entries.data


def mismatch(
    rows: list[str], columns: list[str], origin: Origin, otherwise: str = ""
) -> InputError:
    """The error for rows and columns that are not the same nodes, with a further remedy."""
    only_rows, only_columns = set(rows) - set(columns), set(columns) - set(rows)
    numbered = rows[:1] in (["0"], ["1"]) and columns[:1] == rows[:1]
    if not numbered and (only_rows or only_columns) and 2 * len(only_rows) <= len(rows):
        faults = [
            f"{shown(next(name for name in names if name in odd))} has {lack}"
            for names, odd, lack in (
                (rows, only_rows, "no column"),
                (columns, only_columns, "no row"),
            )
            if odd
        ]
        return origin.error(
            f"in the matrix, {' and '.join(faults)}; give the rows and columns the same names"
        )
    return origin.error(
        f"the {len(rows)} rows and {len(columns)} columns of the matrix are not the same nodes"
        + remedies("pass --bipartite if they are two sides", otherwise)
    )


def _is_symmetric(row: Ints, column: Ints, value: NDArray[np.float64], tolerance: float) -> bool:
    def summed(one: Ints, other: Ints) -> tuple[NDArray[np.int64], NDArray[Any]]:
        places, which = np.unique(one.astype(np.int64) << 32 | other, return_inverse=True)
        sums = np.bincount(which, value, len(places))
        return places[sums != 0], sums[sums != 0]

    (places, forth), (mirrored, back) = summed(row, column), summed(column, row)
    with np.errstate(all="ignore"):
        return np.array_equal(places, mirrored) and np.allclose(
            forth, back, rtol=tolerance, atol=0, equal_nan=True
        )
