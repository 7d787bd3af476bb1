"""From the entries of a matrix, dense or sparse, to a network."""

from collections.abc import Sequence

import numpy as np

from ...model.arrays import Floats, Ints
from ..draft import Draft
from ..options import Posing
from ..origin import Origin

_ASYMMETRY = 1e-9  # relative; a computed matrix may differ from its transpose by rounding
_ROUNDINGS = 4  # or by so many units in the last place, in single precision


def from_entries(
    row: Ints,
    column: Ints,
    value: Floats,
    *,
    row_names: list[str],
    column_names: list[str],
    posing: Posing,
    origin: Origin,
    lines: Sequence[int] | None = None,
) -> Draft:
    """Rows and columns are the two sides for --bipartite, and else the same nodes.

    A symmetric matrix is an undirected network, and any other a directed one.
    """
    kept = value != 0
    draft = Draft(names=row_names, source=row, target=column, origin=origin.name)
    if posing.bipartite:
        draft.names = row_names + column_names
        draft.sides = np.arange(len(draft.names)) >= len(row_names)
        column = column + np.int32(len(row_names))
    elif row_names != column_names:
        raise origin.error(
            f"the {len(row_names)} rows and {len(column_names)} columns of the matrix are not the "
            "same nodes; pass --bipartite if they are two sides, or --format edgelist"
        )
    elif posing.directed:
        draft.directed = True
    else:
        if (kept & (row == column)).any():
            origin.note(
                "an entry on the diagonal is a loop, which adds twice its weight to a degree"
            )
        if _is_symmetric(row[kept], column[kept], value[kept], len(row_names)):
            kept &= row <= column
        else:
            draft.directed = True
    draft.source, draft.target, draft.weight = row[kept], column[kept], value[kept]
    draft.lines = None if lines is None else np.asarray(lines)[kept].tolist()
    return draft


def _is_symmetric(row: Ints, column: Ints, value: Floats, size: int) -> bool:
    forth, back = row.astype(np.int64) * size + column, column.astype(np.int64) * size + row
    one, other = np.lexsort((value, forth)), np.lexsort((value, back))
    tolerance = max(_ASYMMETRY, _ROUNDINGS * float(np.finfo(value.dtype).eps))
    with np.errstate(all="ignore"):
        same = np.allclose(value[one], value[other], rtol=tolerance, atol=0, equal_nan=True)
    return same and np.array_equal(forth[one], back[other])
