"""From the entries of a matrix, dense or sparse, to a network."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Ints
from ...base.errors import InputError
from ...problem.network import MAX_EDGES
from ..draft import Draft
from ..names import listed, relayed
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
    draft = Draft(
        names=row_names,
        source=row,
        target=column,
        weight=value,
        origin=origin.name,
        is_matrix=True,
        lines=lines,
    )
    if posing.bipartite:
        draft.names, draft.target = row_names + column_names, column + np.int32(len(row_names))
        draft.sides = np.arange(len(draft.names)) >= len(row_names)
    elif row_names != column_names:
        raise mismatch(row_names, column_names, origin)
    if not (np.isfinite(value) & (value != 0)).all():
        draft = draft.only((value != 0) & ~(np.isnan(value) & (draft.source == draft.target)))
        draft = _without_gaps(_mirrored(draft))
    if posing.bipartite:
        return draft
    row, column, value = draft.columns()
    if posing.directed or not _is_symmetric(row, column, value, max(_ASYMMETRY, rounding)):
        return replace(draft, directed=True)
    return draft.only(row <= column)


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
    return origin.error(
        f"the {len(rows)} rows and {len(columns)} columns of the matrix are not the same nodes"
        + remedies("pass --bipartite if they are two sides", otherwise)
    )


def _mirrored(draft: Draft) -> Draft:
    """A symmetric matrix may be given by one triangle, with the whole of the other missing."""
    row, column, value = draft.columns()
    size = len(draft.names)
    for half, other in ((row > column, row < column), (row < column, row > column)):
        if draft.sides is None and np.isnan(value[half]).sum() == size * (size - 1) // 2 > 1:
            draft.note("one triangle of the matrix is missing, and is taken to mirror the other")
            source, target, weight = (
                np.append(own[~half], mirror[other])
                for own, mirror in ((row, column), (column, row), (value, value))
            )
            return replace(
                draft, source=source, target=target, weight=weight, both_ways=False, lines=None
            )
    return draft


def _without_gaps(draft: Draft) -> Draft:
    """A row or column that is missing as a whole has no edges. Any other gap is refused."""
    row, column, value = draft.columns()
    size, gaps = len(draft.names), np.isnan(value)
    width = size - 1 if draft.sides is None else np.count_nonzero(draft.sides)
    height = size - 1 if draft.sides is None else size - width
    no_row = np.bincount(row[gaps], minlength=size) == max(width, 2)
    no_column = np.bincount(column[gaps], minlength=size) == max(height, 2)
    kept = ~(no_row[row] | no_column[column])
    if (faulty := kept & ~np.isfinite(value) & (row != column)).any():
        edge = int(faulty.argmax())
        raise draft.error(f"has the weight {value[edge]:g}; write 0 where there is no edge", edge)
    empty = no_row | no_column
    if empty.any():
        names = [draft.names[node] for node in np.flatnonzero(empty)]
        draft.note(f"there are no data for {listed(names)}, and so no edges")
    return draft.only(kept & ~(empty[row] & (row == column)))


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
