"""The graphs of networkx and igraph, read by the same rules as files."""

from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from ...formats.options import Reading
from ...formats.origin import Origin
from ...formats.records import Data, Edge, Node, from_records
from ...problem.network import Attribute
from .objects import Found, as_text

_ORIGIN = Origin("the graph")


def from_networkx(graph: Any, reading: Reading) -> Found:
    """Nodes are the graph's own objects."""
    position = {node: index for index, node in enumerate(graph)}
    edges = ((position[u], position[v], data) for u, v, data in graph.edges(data=True))
    return _drafted(dict(graph.nodes(data=True)), edges, graph.is_directed(), reading)


def from_igraph(graph: Any, reading: Reading) -> Found:
    """Nodes are the names of the vertices if each has its own, and else their indices."""
    data = [vertex.attributes() for vertex in graph.vs]
    known = graph.vs.attributes()
    key = "_nx_name" if "_nx_name" in known and "name" not in known else "name"  # `from_networkx`
    names = [attributes.get(key) for attributes in data]
    if None not in names and len(set(names)) == len(names):
        nodes = {attributes.pop(key): attributes for attributes in data}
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
) -> Found:
    edges = list(edges)
    draft = from_records(
        [
            Node(None, str(i), str(node), _plain(data))
            for i, (node, data) in enumerate(nodes.items())
        ],
        [Edge(None, str(u), str(v), directed, _plain(data)) for u, v, data in edges],
        reading,
        _ORIGIN,
    )
    layers = {}
    if draft.layers and reading.window is None:
        wanted = (reading.layer or "layer").casefold()
        values = (v for *_, data in edges for k, v in data.items() if str(k).casefold() == wanted)
        layers = {str(_attribute(v)): v for v in values if isinstance(v, Hashable)}
    return Found(draft, list(nodes), layers)


def _plain(data: Mapping[Any, object]) -> Data:
    return {as_text(key): _attribute(value) for key, value in data.items()}


def _attribute(value: object) -> Attribute:
    if value is None:
        return None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Integral):
        return int(value)
    return float(value) if isinstance(value, Real) else as_text(value)
