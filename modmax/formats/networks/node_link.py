"""Node-link JSON, as networkx, D3, graphology and VOSviewer write it."""

from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any

import msgspec

from ..draft import Draft
from ..json_text import parse_lenient
from ..names import relayed, shown
from ..options import Posing, Reading
from ..records import Data, Edge, Node, as_text, from_records, plain_values
from ..source import Source

_IDS = ("id", "key")
_NAMING = (*_IDS, "name", "label")
_NUMBERING = (*_NAMING, "node", "node_id", "uid", "index")
_OF_LINKS = ("data", "properties", "attributes")  # as G6, Neo4j and graphology nest their values

_Record = dict[str, Any]


class _Graph(msgspec.Struct):
    nodes: list[_Record | str | int] | None = None
    edges: list[_Record] | None = None
    links: list[_Record] | None = None
    adjacency: list[list[_Record]] | None = None
    directed: bool | int | None = None
    options: _Record | None = None
    multigraph: Any = None  # which only networkx writes


class _Items(msgspec.Struct):
    items: list[_Record] | None = None
    links: list[_Record] = []


class _Vosviewer(msgspec.Struct):
    network: _Items | None = None


def fits(source: Source) -> bool:
    """Whether the input is a JSON object."""
    return source.starts_with(r'\s*+\{\s*+"[^"]*+"\s*+:')


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A node is named by its id. Where nodes have none, edges give positions or names."""
    try:
        graph = parse_lenient(source.utf8, _Graph, source)
        if graph.nodes is None and (
            found := parse_lenient(source.utf8, _Vosviewer, source).network
        ):
            return _from_vosviewer(found, reading, source)
    except msgspec.ValidationError as error:
        raise source.error(f"this is not node-link JSON: {relayed(str(error))}") from None
    if graph.nodes is None:
        raise source.error("the JSON has no 'nodes', nor VOSviewer's 'network'")
    if graph.edges and graph.links and graph.edges != graph.links:
        raise source.error("the JSON has both 'edges' and 'links'; remove one")
    links = graph.links if graph.edges is None else graph.edges or graph.links or []
    if links is None and graph.adjacency is not None:
        raise source.error("this is networkx's adjacency JSON; write it with node_link_data")
    if links is None:
        raise source.error("the JSON has 'nodes', but neither 'edges' nor 'links'")
    directed = _is_directed(graph, links)
    records = [record if isinstance(record, dict) else {"id": record} for record in graph.nodes]
    naming = next((key for key in _NAMING if any(key in record for record in records)), "id")
    by_networkx = graph.multigraph is not None
    tails, heads = _ends(links)
    key = _key(records, tails + heads, naming, source, by_networkx=by_networkx)
    only_counts = all(
        record.get(key or "") == index and isinstance(record.get(naming), str)
        for index, record in enumerate(records)
    )
    if key is not None and (by_networkx or naming in _IDS) and not only_counts:
        naming = key
    nodes = []
    for index, record in enumerate(records):
        node = str(index) if key is None else _name(record.get(key))
        nodes.append(Node(None, node, _name(record.pop(naming, None)), _data(record)))
    edges = _edges(links, tails, heads, directed=directed)
    return from_records(nodes, edges, reading, source)


def _key(
    nodes: list[_Record], mentions: list[Any], naming: str, source: Source, *, by_networkx: bool
) -> str | None:
    """The key of the nodes at which the edges end, or None if they end at positions."""
    types = set(map(type, mentions))
    # By `repr`, 1 and "1" differ, and a list can be in a set.
    ends = set(map(repr, mentions if types & {list, dict} else set(mentions)))

    def holds_ends(key: str) -> bool:
        values = {repr(node.get(key)) for node in nodes}
        return len(values) == len(nodes) and ends <= values

    if not nodes or not ends:
        return naming
    last = next(reversed(nodes[0]), naming)
    if by_networkx and holds_ends(last):
        # It writes the node itself after the attributes, under any name, unless keys are sorted.
        in_doubt = list(nodes[0]) == sorted(nodes[0]) or (naming == "id" and last not in _NUMBERING)
        if in_doubt and holds_ends(naming) and any(n.get(naming) != n.get(last) for n in nodes):
            raise source.error(
                f"the edges may end at each node's {shown(naming)} or at its {shown(last)}; "
                "remove the one that is only an attribute"
            )
        return last
    numbers = types == {int}
    numbered = naming in _IDS and any(str(n.get(naming)).lstrip("-").isdigit() for n in nodes)
    if numbered or (holds_ends(naming) and (by_networkx or not numbers)):
        return naming
    key = next(filter(holds_ends, _NUMBERING), None)
    # D3's older examples refer to nodes by position, whatever these are called.
    if not numbers or (key and not ends <= set(map(str, range(len(nodes))))):
        return key or naming
    if key and any(node.get(key) != index for index, node in enumerate(nodes)):
        raise source.error(
            f"the edges may end at the nodes' positions or at each node's {shown(key)}; "
            "give each node an 'id' with the number that the edges use"
        )
    return None


def _from_vosviewer(network: _Items, reading: Reading, source: Source) -> Draft:
    """An item is named by its label, else by its id. A file may have only links."""
    edges = _edges(network.links, *_ends(network.links), directed=False)
    ends = dict.fromkeys(end for edge in edges for end in (edge.source, edge.target) if end)
    nodes = []
    for item in network.items or [{"id": end} for end in ends]:
        name = _name(item.pop("label", None))
        nodes.append(Node(None, _name(item.pop("id", name)), name, _data(item)))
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


def _ends(links: list[_Record]) -> tuple[list[Any], list[Any]]:
    """Take out of each link where it starts and where it ends."""

    def taken(usual: str, short: str, vosviewers: str) -> list[Any]:
        return [
            link.pop(usual if usual in link else short if short in link else vosviewers, None)
            for link in links
        ]

    return taken("source", "from", "source_id"), taken("target", "to", "target_id")


def _edges(
    links: list[_Record], tails: list[Any], heads: list[Any], *, directed: bool
) -> list[Edge]:
    """What all links lack is not sought in each, which would take a third of the time."""
    keys = set(chain.from_iterable(links))
    is_mixed = not keys.isdisjoint(("directed", "undirected"))
    arcs = [_is_arc(link, directed) for link in links] if is_mixed else repeat(directed)
    kinds = set(map(type, chain.from_iterable(map(dict.values, links))))
    data = links if kinds.isdisjoint((list, dict)) else (_data(link, _OF_LINKS) for link in links)
    return list(map(Edge, repeat(None), _names(tails), _names(heads), arcs, data))


def _names(values: list[Any]) -> Iterator[str | None]:
    return map(str if set(map(type, values)) <= {str, int} else _name, values)


def _is_arc(link: _Record, default: bool) -> bool:
    if isinstance(undirected := link.get("undirected"), bool):
        return not undirected
    return own if isinstance(own := link.get("directed"), bool) else default


def _name(value: Any) -> str | None:
    """networkx writes a tuple as a list, and D3 puts the node itself in place of its id."""
    if isinstance(value, dict):
        value = value.get("id")
    return as_text(value)


def _data(record: _Record, holders: tuple[str, ...] = ("attributes",)) -> Data:
    """The plain values, with those that are kept under one of the keys `holders`."""
    for nested in map(record.get, holders):
        record = record | nested if isinstance(nested, dict) else record
    return plain_values(record)
