"""Cytoscape's JSON: elements, each a node or an edge, with their values under `data`."""

from typing import Any

import msgspec

from ...base.errors import InputError
from ..draft import Draft
from ..json_text import parse_lenient
from ..names import relayed
from ..options import Posing, Reading
from ..records import Edge, Node, as_text, from_records, plain_values
from ..source import Source


class _Element(msgspec.Struct):
    data: dict[str, Any]


class _Groups(msgspec.Struct):
    nodes: list[_Element] = []
    edges: list[_Element] = []


class _Graph(_Groups):
    elements: _Groups | list[_Element] | None = None
    directed: bool | int = False


def fits(source: Source) -> bool:
    """Whether the JSON has `elements` at its top, or starts with the first of them."""
    if source.starts_with(r'\s*+(?:\{\s*+"(?:nodes|edges)"\s*+:\s*+)?\[\s*+\{\s*+"(?:data|group)"'):
        try:
            return all("id" in e.data or "source" in e.data for e in _elements(source)[0])
        except InputError:
            return False
    if not source.starts_with(r"\s*+\{") or '"elements"' not in source.text:
        return False
    keys = parse_lenient(source.utf8, dict[str, msgspec.Raw], source)
    return "elements" in keys and "nodes" not in keys


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A node is named by its name, else by its label, else by its id."""
    elements, directed = _elements(source)
    nodes, edges = [], []
    for element in elements:
        data = plain_values(element.data)
        if "source" in data and "target" in data:
            tail, head = as_text(data.pop("source")), as_text(data.pop("target"))
            edges.append(Edge(None, tail, head, bool(data.get("directed", directed)), data))
        else:
            name = data.pop("name" if "name" in data else "label", None)
            nodes.append(Node(None, as_text(data.pop("id", None)), as_text(name), data))
    return from_records(nodes, edges, reading, source)


def _elements(source: Source) -> tuple[list[_Element], bool]:
    """The nodes and edges, and whether the network is directed."""
    try:
        if source.starts_with(r"\s*+\["):
            return parse_lenient(source.utf8, list[_Element], source), False
        graph = parse_lenient(source.utf8, _Graph, source)
    except msgspec.ValidationError as error:
        raise source.error(f"this is not Cytoscape's JSON: {relayed(str(error))}") from None
    found = graph if graph.elements is None else graph.elements
    return found if isinstance(found, list) else found.nodes + found.edges, bool(graph.directed)
