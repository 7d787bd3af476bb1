"""GEXF, Gephi's format. A dynamic network is read as the union of all its moments."""

from collections.abc import Iterator

from ..draft import Draft
from ..markup import PROLOG, Element, parse_graph
from ..options import Posing, Reading
from ..records import Declarations, Edge, Node, from_records
from ..source import Source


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
        for node in graph.within("node")
    ]
    edges = []
    for edge in graph.within("edge"):
        data = of_edges.data(_values(edge))
        if (weight := edge.get("weight")) is not None:
            data["weight"] = weight
        directed = (edge.get("type") or graph.get("defaultedgetype")) == "directed"
        edges.append(Edge(edge.line, edge.get("source"), edge.get("target"), directed, data))
    return from_records(nodes, edges, reading, source)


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
    for item in element.under("attvalues", "attvalue"):
        yield item.get("for") or item.get("id"), item.get("value") or ""  # GEXF 1.0 says id
