"""GEXF, Gephi's format. A dynamic network is read as the union of all its moments."""

from collections.abc import Iterator

from ..draft import Draft
from ..markup import PROLOG, Element, parse_graph
from ..options import Posing, Reading
from ..records import Declarations, Edge, Node, from_records
from ..source import Source

_NESTING = ("nodes", "node", "edges")  # a node may hold others


def fits(source: Source) -> bool:
    """Whether the root element is gexf."""
    return source.starts_with(rf"{PROLOG}<(?:\w+:)?gexf\b")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A node is named by its label, else by its id."""
    _, graph = parse_graph(source, "gexf")
    if graph.get("mode") == "dynamic":
        source.note("the network is dynamic; its times are ignored, and the last values count")
    of_nodes, of_edges = _declarations(graph, "node", source), _declarations(graph, "edge", source)
    nodes = [
        Node(node.line, node.get("id"), node.get("label"), of_nodes.data(_values(node)))
        for node in graph.within("node", _NESTING)
    ]
    edges, dynamic = [], _dynamic_weight(graph, of_edges)
    for edge in graph.within("edge", _NESTING):
        data = of_edges.data(_values(edge))
        if dynamic and dynamic in data:
            data["weight"] = data.pop(dynamic)
        elif (weight := edge.get("weight")) is not None:
            data["weight"] = weight
        directed = (edge.get("type") or graph.get("defaultedgetype")) == "directed"
        edges.append(Edge(edge.line, edge.get("source"), edge.get("target"), directed, data))
    if dynamic and dynamic in of_edges.defaults:
        of_edges.defaults["weight"] = of_edges.defaults.pop(dynamic)
    return from_records(
        nodes,
        edges,
        reading,
        source,
        node_defaults=of_nodes.defaults,
        edge_defaults=of_edges.defaults,
    )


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


def _values(element: Element) -> Iterator[tuple[str | None, str]]:
    """In order of time, where that is given as numbers or as dates, so that the latest counts."""
    items = list(element.under("attvalues", "attvalue"))
    times = [item.get("start") or item.get("timestamp") or "" for item in items]
    if any(times):
        try:
            order = sorted(range(len(items)), key=lambda k: float(times[k] or "-inf"))
        except ValueError:
            order = sorted(range(len(items)), key=times.__getitem__)
        items = [items[index] for index in order]
    for item in items:
        yield item.get("for") or item.get("id"), item.get("value") or ""  # GEXF 1.0 says id
