"""GraphML: nodes and edges whose data refer to declared keys."""

import re
from collections.abc import Iterator

from ..draft import Draft
from ..markup import FOREIGN, Element, parse_graph
from ..options import Posing, Reading
from ..records import Declarations, Edge, Node, as_text, from_records
from ..source import Source

_NESTING = ("graph", "node", "edge")  # what may hold a graph, as data may not
_DRAWN_LABEL = (f"{FOREIGN}NodeLabel", "NodeLabel")  # where yEd keeps a name


def fits(source: Source) -> bool:
    """Whether the input is XML. What is not GraphML is refused on reading."""
    return source.starts_with(r"\s*+<(?:\?xml|!--|!DOCTYPE|html\b|(?:\w+:)?graphml\b)")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A node is named by its id, unless the ids are n0, n1, ... and it has a name or label."""
    root, graph = parse_graph(source, "graphml")
    if hyperedge := next(graph.within("hyperedge", _NESTING), None):
        raise source.error("a hyperedge has no modularity; write it as edges", hyperedge.line)
    node_keys, edge_keys = _declarations(root, "node", source), _declarations(root, "edge", source)
    nodes = [
        Node(n.line, n.get("id"), None, node_keys.data(_values(n)))
        for n in graph.within("node", _NESTING)
    ]
    if all(re.fullmatch(r"n\d+(::n\d+)*", node.id or "") for node in nodes):
        _name_by_data(nodes)
    edges = [
        Edge(edge.line, edge.get("source"), edge.get("target"), arc, edge_keys.data(_values(edge)))
        for edge, arc in _edges(graph, directed=False)
    ]
    return from_records(
        nodes,
        edges,
        reading,
        source,
        node_defaults=node_keys.defaults,
        edge_defaults=edge_keys.defaults,
    )


def _edges(parent: Element, *, directed: bool) -> Iterator[tuple[Element, bool]]:
    """Each edge, and whether it is an arc. A nested graph may have a default of its own."""
    if default := parent.get("edgedefault"):
        directed = default == "directed"
    for child in parent.children:
        if child.tag == "edge":
            own = child.get("directed")
            yield child, own.strip().lower() in ("true", "1") if own else directed
        if child.children and child.tag in _NESTING:
            yield from _edges(child, directed=directed)


def _declarations(root: Element, domain: str, source: Source) -> Declarations:
    found = Declarations(source)
    for key in root.under("key"):
        if key.get("for") in (domain, "all", None):
            found.declare(
                key.get("id"), key.get("attr.name"), key.get("attr.type"), key.text_of("default")
            )
    return found


def _values(element: Element) -> Iterator[tuple[str | None, str]]:
    for item in element.under("data"):
        if not item.children:
            yield item.get("key"), item.text
        elif label := next((e for tag in _DRAWN_LABEL for e in item.within(tag)), None):
            yield "label", label.text.strip()


def _name_by_data(nodes: list[Node]) -> None:
    """igraph and yEd make up the ids."""
    for key in ("name", "label"):
        if any(node.data.get(key) for node in nodes):
            for node in nodes:
                node.name = as_text(node.data.pop(key, None))
            return
