"""What numpy's and MATLAB's files share: named arrays, one of which is the network."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..base.errors import InputError
from .draft import Draft
from .names import listed, relayed, shown
from .options import Posing
from .origin import Origin
from .remedies import remedies
from .tables.edgelist import from_columns
from .tables.entries import from_array
from .tables.headings import no_such
from .tables.table import Table


@contextmanager
def refusing_damage(origin: Origin) -> Iterator[None]:
    """One line for whatever a library's reader raises, since none of them promises a kind."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise origin.error(f"the file is damaged or cut off: {relayed(str(error))}") from None


def from_variables(
    variables: Mapping[str, Any], wanted: str | None, posing: Posing, origin: Origin, first: int
) -> Draft:
    """The array that --weight names, or the only one that can be meant.

    Nodes are numbered from `first`, unless one of the variables is a list of as many names.
    """
    tables = {name: v for name, v in variables.items() if v.ndim == 2 and min(v.shape) > 1}
    if wanted is not None and wanted not in variables:
        raise no_such("--weight", wanted, "variable", list(variables), origin)
    square = [
        name
        for name, value in tables.items()
        if value.shape[0] == value.shape[1] and value.dtype.kind != "U" and not posing.bipartite
    ]
    chosen = [wanted] if wanted is not None else square or list(tables) or list(variables)
    if not chosen:
        raise origin.error("the file holds no matrix")
    if len(chosen) > 1:
        raise origin.error(
            f"any of {listed(chosen)} may be the network; "
            f"choose one, as with --weight {shown(chosen[0])}"
        )
    array = variables[chosen[0]]
    if wanted is None and (others := [name for name in tables if name != chosen[0]]):
        origin.note(f"read {shown(chosen[0])}, and not {listed(others)}; --weight chooses another")
    labels = [k for k, v in variables.items() if v.dtype.kind == "U" and v.shape * 2 == array.shape]
    if len(labels) != 1 or posing.bipartite:
        return from_matrix_or_edges(array, posing, origin, first)
    origin.note(f"took the names of the nodes from {shown(labels[0])}")
    return from_array(array, posing, origin, names=_texts(variables[labels[0]], origin))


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
    with refusing_damage(origin):
        texts = list(map(str, array.ravel().tolist()))
        "".join(texts).encode()  # halves of characters would not go into JSON
    return texts
