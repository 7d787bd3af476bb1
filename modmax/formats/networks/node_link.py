"""Node-link JSON, as networkx, D3 and graphology write it."""

from typing import Any

import msgspec

from ..draft import Draft
from ..json_text import parse_lenient
from ..names import relayed
from ..options import Posing, Reading
from ..records import Data, Edge, Node, as_text, from_records, plain_values
from ..source import Source

_IDS = ("id", "key")
_NAMING = (*_IDS, "name", "label")

_Record = dict[str, Any]


class _Graph(msgspec.Struct):
    nodes: list[_Record | str | int]
    edges: list[_Record] | None = None
    links: list[_Record] | None = None
    adjacency: list[list[_Record]] | None = None
    directed: bool | int | None = None
    options: _Record | None = None


def fits(source: Source) -> bool:
    """Whether the input is a JSON object."""
    return source.starts_with(r'\s*+\{\s*+"[^"]*+"\s*+:')


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A node is named by its id. Where nodes have none, edges give positions or names."""
    try:
        graph = parse_lenient(source.utf8, _Graph, source)
    except msgspec.ValidationError as error:
        raise source.error(f"this is not node-link JSON: {relayed(str(error))}") from None
    links = graph.links if graph.edges is None else graph.edges
    if links is None and graph.adjacency is not None:
        raise source.error("this is networkx's adjacency JSON; write it with node_link_data")
    if links is None:
        raise source.error("the JSON has 'nodes', but neither 'edges' nor 'links'")
    directed = _is_directed(graph, links)
    records = [record if isinstance(record, dict) else {"id": record} for record in graph.nodes]
    key = next((key for key in _NAMING if any(key in record for record in records)), "id")
    # D3's older examples refer to nodes by position, whatever these are called.
    by_position = all(type(link.get("source")) is int for link in links) and not (
        key in _IDS and any(str(record.get(key)).lstrip("-").isdigit() for record in records)
    )
    nodes = []
    for index, record in enumerate(records):
        name = _name(record.pop(key, None))
        nodes.append(Node(None, str(index) if by_position else name, name, _data(record)))
    edges = [_edge(link, directed) for link in links]
    return from_records(nodes, edges, reading, source)


def _is_directed(graph: _Graph, links: list[_Record]) -> bool:
    """Whether an edge is an arc unless it says otherwise, as in graphology's mixed graphs."""
    options = graph.options or {}
    if graph.directed or options.get("type") in ("directed", "mixed"):
        return True
    if graph.directed is not None or "type" in options:
        return False
    is_graphology = "multi" in options or "allowSelfLoops" in options
    return is_graphology or any(link.get("undirected") is True for link in links)


def _edge(record: _Record, directed: bool) -> Edge:
    source = _name(record.pop("source" if "source" in record else "from", None))
    target = _name(record.pop("target" if "target" in record else "to", None))
    if isinstance(record.get("undirected"), bool):
        directed = not record["undirected"]
    elif isinstance(record.get("directed"), bool):
        directed = record["directed"]
    return Edge(None, source, target, directed, _data(record))


def _name(value: Any) -> str | None:
    """networkx writes a tuple as a list, and D3 puts the node itself in place of its id."""
    if isinstance(value, dict):
        value = value.get("id")
    return as_text(value)


def _data(record: _Record) -> Data:
    """The plain values, with those that graphology keeps under 'attributes'."""
    nested = record.get("attributes")
    return plain_values(record | nested if isinstance(nested, dict) else record)
