"""An array in a file of numpy's or MATLAB's: a matrix, or a list of edges."""

from typing import Any

import numpy as np

from ..draft import Draft
from ..options import Posing, Reading
from ..origin import Origin
from ..remedies import remedies
from ..tables.edgelist import from_columns, read_table
from ..tables.entries import from_array
from ..tables.table import Table

_WIDTHS = range(3, 6)  # two ends and a layer, a weight, and a layer for the other end


def lists_layers(array: Any, posing: Posing) -> bool:
    """One matrix has no layers, so with --layers the rows are edges, each with its layer."""
    is_table = isinstance(array, np.ndarray) and array.ndim == 2 and array.dtype.kind in "iufU"
    return bool(posing.layers) and is_table and array.shape[1] in _WIDTHS


def from_rows(array: Any, reading: Reading, posing: Posing, origin: Origin) -> Draft:
    """The columns are chosen as those of a text without headings are."""
    height, width = array.shape
    origin.check_size(0, height)
    cells = _texts(array, origin)
    if array.dtype.kind == "f":
        cells = [cell.removesuffix(".0") for cell in cells]
    return read_table(Table(origin, cells, [width] * height, range(1, height + 1)), reading, posing)


def from_matrix_or_edges(array: Any, posing: Posing, origin: Origin, first: int) -> Draft:
    """A matrix, unless it is too narrow for one and holds two ends, and perhaps a weight."""
    edges = _as_edges(array) if isinstance(array, np.ndarray) else None
    if edges is None or (posing.bipartite and edges.dtype.kind != "U"):
        if edges is not None and edges.max() > 1:
            origin.note("read as a matrix with a side along each axis; give edges as CSV")
        return from_array(array, posing, origin, first=first)
    origin.check_size(0, len(edges))
    ends = edges[:, :2] if edges.dtype.kind == "U" else edges[:, :2].astype(np.int64)
    table = Table(origin, _texts(ends, origin), [2] * len(edges), range(1, len(edges) + 1))
    draft = from_columns(table, 0, 1, two_sided=posing.bipartite)
    draft.weight, draft.lines = edges[:, 2] if edges.shape[1] > 2 else None, None
    if edges.dtype.kind != "U":
        height, width = array.shape
        origin.note(
            f"read {height} by {width} numbers as a list of edges"
            + remedies("pass --bipartite if they are a matrix with two sides")
        )
    return draft


def _as_edges(array: Any) -> Any:
    """The array with an edge in each row, if it can be a list of edges."""
    if array.ndim != 2 or not array.size:
        return None
    if array.dtype.kind == "U":
        return array if array.shape[1] == 2 else array.T if len(array) == 2 else None
    edges = array if len(array) > array.shape[1] else array.T
    if (
        len(edges) == edges.shape[1]
        or edges.shape[1] not in (2, 3)
        or edges.dtype.kind not in "iuf"
    ):
        return None
    ends = edges[:, :2]
    return (
        edges if ((ends >= 0) & (ends < np.float64(2**53)) & (ends == ends.round())).all() else None
    )


def _texts(array: Any, origin: Origin) -> list[str]:
    try:
        texts = list(map(str, array.ravel().tolist()))
        "".join(texts).encode()  # halves of characters would not go into JSON
    except (ValueError, SystemError):
        raise origin.error("the file is damaged: its names are no text") from None
    return texts
