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

_ENDS = ("source", "target")


class _Element(msgspec.Struct):
    data: dict[str, Any]
    group: str | None = None  # "nodes" or "edges"


class _Groups(msgspec.Struct):
    nodes: list[_Element] = []
    edges: list[_Element] = []


class _Graph(_Groups):
    elements: _Groups | list[_Element] | None = None
    directed: bool | int = False
    multigraph: Any = None  # which only networkx writes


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
    elements, graph = _elements(source)
    ids = {as_text(element.data.get("id")) for element in elements} - {None}
    records, edges = [], []
    for element in elements:
        if _is_edge(element, ids):
            tail, head = (as_text(element.data.pop(end, None)) for end in _ENDS)
            data = plain_values(element.data)
            edges.append(Edge(None, tail, head, bool(data.get("directed", graph.directed)), data))
        else:
            records.append(element.data)
    key, nodes = _key(records, edges, by_networkx=graph.multigraph is not None), []
    for record in records:
        node, data = as_text(record.get(key)), plain_values(record)
        name = as_text(data.pop("name" if "name" in data else "label", None))
        own = as_text(data.pop("id", None))
        if own not in (node, None):
            data["id"] = own
        nodes.append(Node(None, node, name, data))
    return from_records(nodes, edges, reading, source)


def _is_edge(element: _Element, ids: set[str | None]) -> bool:
    """Outside the groups, a lone `source` that names no node is an attribute of a node."""
    if element.group in ("nodes", "edges"):
        return element.group == "edges"
    ends = [as_text(element.data[end]) for end in _ENDS if end in element.data]
    return len(ends) == 2 or not ids.isdisjoint(ends)


def _key(nodes: list[dict[str, Any]], edges: list[Edge], *, by_networkx: bool) -> str:
    """What the edges end at. networkx puts its node in `value`, and any attribute in `id`."""
    ends = {end for edge in edges for end in (edge.source, edge.target)}
    for key in ("value", "id") if by_networkx else ("id", "value"):
        values = {as_text(node.get(key)) for node in nodes} - {None}
        if ends <= values and (key == "id" or len(values) == len(nodes)):
            return key
    return "id"


def _elements(source: Source) -> tuple[list[_Element], _Graph]:
    """The nodes and edges, and what holds them."""
    try:
        if source.starts_with(r"\s*+\["):
            return parse_lenient(source.utf8, list[_Element], source), _Graph()
        graph = parse_lenient(source.utf8, _Graph, source)
    except msgspec.ValidationError as error:
        raise source.error(f"this is not Cytoscape's JSON: {relayed(str(error))}") from None
    found = graph if graph.elements is None else graph.elements
    if isinstance(found, list):
        return found, graph
    groups = {"nodes": found.nodes, "edges": found.edges}
    return [_Element(each.data, group) for group in groups for each in groups[group]], graph
