"""Other libraries' graphs, read by the same rules as files."""

import sys
from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..formats.draft import Draft
from ..formats.options import Posing, Reading
from ..formats.origin import Origin
from ..formats.records import Data, Edge, Node, from_records
from ..formats.tables.entries import from_entries
from ..model.network import Attribute

_ORIGIN = Origin("the graph")


def read_graph(graph: Any, reading: Reading, posing: Posing) -> tuple[Draft, list[Hashable]]:
    """The network, and the caller's own object for each of its nodes."""
    if (reading.format, reading.encoding, reading.source, reading.target) != (None,) * 4:
        raise _ORIGIN.error("format, encoding, source and target apply only to files")
    if _is(graph, "networkx", "Graph"):
        return _from_networkx(graph, reading)
    if _is(graph, "igraph", "Graph"):
        return _from_igraph(graph, reading)
    if _is(graph, "scipy.sparse", "sparray") or _is(graph, "scipy.sparse", "spmatrix"):
        return _from_sparse(graph, reading, posing)
    raise TypeError(
        "expected an igraph or networkx graph, a scipy sparse matrix, a path or a Result, "
        f"not {type(graph).__name__}"
    )


def _is(graph: object, library: str, kind: str) -> bool:
    """No library is imported for this: a caller who has its graph has done so."""
    return isinstance(graph, getattr(sys.modules.get(library), kind, ()))


def _from_networkx(graph: Any, reading: Reading) -> tuple[Draft, list[Hashable]]:
    position = {node: index for index, node in enumerate(graph)}
    edges = ((position[u], position[v], data) for u, v, data in graph.edges(data=True))
    return _drafted(dict(graph.nodes(data=True)), edges, graph.is_directed(), reading)


def _from_igraph(graph: Any, reading: Reading) -> tuple[Draft, list[Hashable]]:
    data = [vertex.attributes() for vertex in graph.vs]
    names = [attributes.get("name") for attributes in data]
    if None not in names and len(set(names)) == len(names):
        nodes = {attributes.pop("name"): attributes for attributes in data}
    else:
        nodes = dict(enumerate(data))
        if any(name is not None for name in names):
            _ORIGIN.note("some vertices lack a name or share one, so all go by their indices")
    edges = ((edge.source, edge.target, edge.attributes()) for edge in graph.es)
    return _drafted(nodes, edges, graph.is_directed(), reading)


def _drafted(
    nodes: Mapping[Hashable, Mapping[Any, object]],
    edges: Iterable[tuple[int, int, Mapping[Any, object]]],
    directed: bool,
    reading: Reading,
) -> tuple[Draft, list[Hashable]]:
    draft = from_records(
        [
            Node(None, str(i), str(node), _plain(data))
            for i, (node, data) in enumerate(nodes.items())
        ],
        [Edge(None, str(u), str(v), directed, _plain(data)) for u, v, data in edges],
        reading,
        _ORIGIN,
    )
    return draft, list(nodes)


def _plain(data: Mapping[Any, object]) -> Data:
    return {str(key): _attribute(value) for key, value in data.items()}


def _attribute(value: object) -> Attribute:
    if value is None:
        return None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Integral):
        return int(value)
    return float(value) if isinstance(value, Real) else str(value)


def _from_sparse(matrix: Any, reading: Reading, posing: Posing) -> tuple[Draft, list[Hashable]]:
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise _ORIGIN.error("a matrix must have two dimensions and real entries")
    if reading.weight is not None:
        raise _ORIGIN.error("a matrix has no attributes for weight to choose")
    rows, columns = matrix.shape
    _ORIGIN.check_size(rows + columns if posing.bipartite else max(rows, columns), matrix.nnz)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    first_column = rows if posing.bipartite else 0
    draft = from_entries(
        entries.row.astype(np.int32),
        entries.col.astype(np.int32),
        entries.data.astype(np.float64),
        row_names=[str(row) for row in range(rows)],
        column_names=[str(first_column + column) for column in range(columns)],
        posing=posing,
        origin=_ORIGIN,
    )
    return draft, list(range(len(draft.names)))
