"""GEXF, Gephi's format. A dynamic network is read as the union of all its moments."""

import math
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime

from ..draft import Draft
from ..layers.times import readings
from ..markup import FOREIGN, PROLOG, Element, parse_graph
from ..names import shown
from ..options import Posing, Reading
from ..records import Declarations, Edge, Node, from_records
from ..remedies import remedies
from ..source import Source

_NESTING = ("nodes", "node", "edges")  # a node may hold others
_OWN_KEYS = ("kind", "label", "start", "timestamp")  # of an edge's tag, which --layer may name


def fits(source: Source) -> bool:
    """Whether the root element is gexf."""
    return source.starts_with(rf"{PROLOG}<(?:\w+:)?gexf\b")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A node is named by its label, else by its id."""
    _, graph = parse_graph(source, "gexf")
    if graph.get("mode") == "dynamic":
        source.note(
            "the network is dynamic; every edge counts, with its last values"
            + remedies(
                "--layers ordered --layer start makes a layer of each time at which one starts"
            )
        )
    of_nodes, of_edges = _declarations(graph, "node", source), _declarations(graph, "edge", source)
    nodes = [
        Node(node.line, node.get("id"), node.get("label"), of_nodes.data(_values(node, source)))
        for node in graph.within("node", _NESTING)
    ]
    edges, dynamic = [], _dynamic_weight(graph, of_edges)
    layer = reading.layer or ("" if reading.window is None else "timestamp")
    for edge in graph.within("edge", _NESTING):
        data = of_edges.data(_values(edge, source))
        if (label := edge.get(layer)) is not None and layer in _OWN_KEYS:
            data.setdefault(layer, label)
        if dynamic and dynamic in data:
            data["weight"] = data.pop(dynamic)
        elif (weight := edge.get("weight")) is not None:
            data["weight"] = weight
        directed = (edge.get("type") or graph.get("defaultedgetype")) == "directed"
        edges.append(Edge(edge.line, edge.get("source"), edge.get("target"), directed, data))
    if dynamic and dynamic in of_edges.defaults:
        of_edges.defaults["weight"] = of_edges.defaults.pop(dynamic)
    draft = from_records(
        nodes,
        edges,
        reading,
        source,
        node_defaults=of_nodes.defaults,
        edge_defaults=of_edges.defaults,
    )
    draft.places = list(map(_place, graph.within("node", _NESTING)))
    return draft


def _place(node: Element) -> tuple[str | None, ...]:
    tags = (child for child in node.children if child.tag.removeprefix(FOREIGN) == "position")
    return next(((tag.get("x"), tag.get("y")) for tag in tags), ())


def _dynamic_weight(graph: Element, of_edges: Declarations) -> str | None:
    """The name of the attribute that gives weights over time, which override an edge's own."""
    for group in graph.under("attributes"):
        if group.get("class") == "edge" and group.get("mode") == "dynamic":
            for item in group.under("attribute"):
                if "weight" in (str(item.get(key)).lower() for key in ("id", "title")):
                    return of_edges.keys[item.get("id")][0]
    return None


def _declarations(graph: Element, domain: str, source: Source) -> Declarations:
    found = Declarations(source)
    for group in graph.under("attributes"):
        if group.get("class") == domain:
            for item in group.under("attribute"):
                found.declare(
                    item.get("id"), item.get("title"), item.get("type"), item.text_of("default")
                )
    return found


def _values(element: Element, source: Source) -> Iterator[tuple[str | None, str]]:
    """In order of time, so that the latest value of each attribute counts."""
    items = list(element.under("attvalues", "attvalue"))
    if len(set(map(_key, items))) < len(items):
        items.sort(key=lambda item: _span(item, source))
    return ((_key(item), item.get("value") or "") for item in items)


def _key(item: Element) -> str | None:
    return item.get("for") or item.get("id")  # GEXF 1.0 says id


def _span(item: Element, source: Source) -> tuple[float, bool, float, bool]:
    """When a value starts, then when it ends. An open bound leaves out its own moment."""

    def moment(*keys: str, default: float) -> float:
        text = next(filter(None, map(item.get, keys)), "")
        with suppress(ValueError):
            return float(text or default)
        if len(found := readings([text])) != 1:
            raise source.error(
                f"{shown(text)} is no number, nor a date as in 2024-12-31", item.line
            )
        if isinstance(time := found[0][0], datetime):
            return time.replace(tzinfo=time.tzinfo or UTC).timestamp()
        return float(time)

    start = moment("start", "startopen", "timestamp", default=-math.inf)
    end = moment("end", "endopen", "timestamp", default=math.inf)
    return start, "startopen" in item.attributes, end, "endopen" not in item.attributes
