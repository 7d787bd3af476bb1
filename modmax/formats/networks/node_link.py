"""Node-link JSON, as networkx, D3 and graphology write it."""

import re
from typing import Any

import msgspec

from ..draft import Draft
from ..json_text import parse_json
from ..names import relayed
from ..options import Posing, Reading
from ..records import Data, Edge, Node, as_text, from_records
from ..source import Source

_IDS = ("id", "key")
_NAMING = (*_IDS, "name", "label")

_Record = dict[str, Any]


class _Graph(msgspec.Struct):
    nodes: list[_Record | str | int]
    edges: list[_Record] | None = None
    links: list[_Record] | None = None
    directed: bool | int = False
    options: _Record = {}


def fits(source: Source) -> bool:
    """Whether the input is a JSON object."""
    return source.starts_with(r'\s*\{\s*"[^"]*"\s*:')


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A node is named by its id. Where nodes have none, edges give positions or names."""
    try:
        graph = parse_json(_quote_constants(source.utf8), _Graph, source)
    except msgspec.ValidationError as error:
        raise source.error(f"this is not node-link JSON: {relayed(str(error))}") from None
    links = graph.links if graph.edges is None else graph.edges
    if links is None:
        raise source.error("the JSON has 'nodes', but neither 'edges' nor 'links'")
    directed = bool(graph.directed) or graph.options.get("type") == "directed"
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


def _quote_constants(data: bytes) -> bytes:
    """Python writes NaN and Infinity, which JSON does not have."""
    if b"NaN" not in data and b"Infinity" not in data:
        return data
    token = rb'("(?:[^"\\]|\\.)*+"?)|NaN|-?Infinity'
    return re.sub(token, lambda match: match[1] or b'"%s"' % match[0], data)


def _edge(record: _Record, directed: bool) -> Edge:
    source = _name(record.pop("source" if "source" in record else "from", None))
    target = _name(record.pop("target" if "target" in record else "to", None))
    return Edge(None, source, target, directed, _data(record))


def _name(value: Any) -> str | None:
    """networkx writes a tuple as a list, and D3 puts the node itself in place of its id."""
    if isinstance(value, dict):
        value = value.get("id")
    return as_text(value)


def _data(record: _Record) -> Data:
    """The plain values, with those that graphology keeps under 'attributes'."""
    nested = record.get("attributes")
    items = record | nested if isinstance(nested, dict) else record
    return {key: value for key, value in items.items() if not isinstance(value, list | dict)}
