"""What GML, GraphML, GEXF and node-link JSON share: nodes with ids, and edges with attributes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ..model.arrays import Floats
from ..model.figures import counted
from ..model.network import Attribute
from .draft import Draft
from .names import listed, shown
from .numbers import weights
from .options import Reading
from .origin import Origin
from .tables.headings import find, no_such, usual_weight

MAX_ATTRIBUTES = 1000  # each takes a value for every node
_LARGEST_WHOLE = 2**53  # tools that hold JSON numbers as doubles would round larger ones
_IDS = ("id", "key", "index")  # numbers on edges that are never weights

Data = dict[str, Attribute]


@dataclass(slots=True)
class Node:
    """A node, which is named by its id unless it has a name."""

    line: int | None
    id: str | None
    name: str | None
    data: Data


@dataclass(slots=True)
class Edge:
    """An edge between two ids."""

    line: int | None
    source: str | None
    target: str | None
    directed: bool
    data: Data = field(default_factory=dict)


@dataclass
class Declarations:
    """The attributes that an XML file declares for its nodes, or for its edges."""

    origin: Origin
    defaults: Data = field(default_factory=dict)
    keys: dict[str | None, tuple[str, str | None]] = field(default_factory=dict)

    def declare(
        self, key: str | None, name: str | None, kind: str | None, default: str | None
    ) -> None:
        """Give a key its name, type and default."""
        self.keys[key] = name or key or "", kind
        _check_attributes(len(self.keys), self.origin)
        if default is not None:
            self.defaults = self.data([(key, default)])

    def data(self, values: Iterable[tuple[str | None, str]]) -> Data:
        """The attributes of a node or edge that gives these keys these values."""
        data = dict(self.defaults)
        for key, text in values:
            name, kind = self.keys.get(key, (key or "", None))
            data[name] = _typed(text, kind)
        return data


def from_records(nodes: list[Node], edges: list[Edge], reading: Reading, origin: Origin) -> Draft:
    """The network of these nodes and edges."""
    position: dict[str | None, int] = {}
    for index, node in enumerate(nodes):
        if node.id is None:
            raise origin.error("a node has no id", node.line)
        if position.setdefault(node.id, index) != index:
            raise origin.error(f"two nodes have the id {shown(node.id)}", node.line)
    for edge in edges:
        for end in (edge.source, edge.target):
            if end is None:
                raise origin.error("an edge lacks its source or target", edge.line)
            if end not in position:
                raise origin.error(
                    f"an edge ends at {shown(end)}, which is no node's id", edge.line
                )
    keys = _keys(nodes)
    _check_attributes(len(keys), origin)
    lines = [edge.line for edge in edges if edge.line] or None
    return Draft(
        names=[node.name or str(node.id) for node in nodes],
        source=[position[edge.source] for edge in edges],
        target=[position[edge.target] for edge in edges],
        weight=None if reading.unweighted else _weights(edges, reading.weight, lines, origin),
        attributes={key: [_storable(node.data.get(key)) for node in nodes] for key in keys},
        directed=any(edge.directed for edge in edges),
        both_ways=[not edge.directed for edge in edges],
        origin=origin.name,
        lines=lines,
    )


def as_text(value: Attribute) -> str | None:
    """An id or a name, whatever type the file gave it."""
    return None if value is None else str(value)


def _typed(text: str, kind: str | None) -> Attribute:
    """A value of one of XML's types. What does not fit its type stays text."""
    try:
        if kind in ("int", "integer", "long", "short", "byte"):
            return int(text)
        if kind in ("float", "double"):
            return float(text)
    except ValueError:
        return text
    truths = {"true": True, "1": True, "false": False, "0": False}
    return truths.get(text.strip().lower(), text) if kind == "boolean" else text


def _check_attributes(count: int, origin: Origin) -> None:
    if count > MAX_ATTRIBUTES:
        raise origin.error(f"there are more attributes than the limit of {MAX_ATTRIBUTES:,}")


def _keys(records: Sequence[Node | Edge]) -> list[str]:
    return list(dict.fromkeys(key for record in records for key in record.data))


def _storable(value: Attribute) -> Attribute:
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, int) and abs(value) > _LARGEST_WHOLE else value


def _weights(
    edges: list[Edge], wanted: str | None, lines: list[int] | None, origin: Origin
) -> Floats | None:
    keys = _keys(edges)
    index = usual_weight(keys) if wanted is None else find(wanted, keys)
    if index is None:
        if wanted is not None:
            raise no_such("--weight", wanted, "edge attribute", keys, origin)
        first = edges[0].data if edges else {}
        if numeric := [k for k, v in first.items() if type(v) in (int, float) and k not in _IDS]:
            origin.note(f"read as unweighted; --weight can choose from {listed(numeric)}")
        return None
    values = [edge.data.get(keys[index]) for edge in edges]
    found = weights(["1" if value is None else str(value) for value in values], lines, origin)
    missing = values.count(None)
    if wanted is None or missing:
        rest = f", and 1 for {counted(missing, 'edge')} without it" if missing else ""
        origin.note(
            f"the attribute {shown(keys[index])} is the weight{rest}; "
            "pass --unweighted to ignore it"
        )
    return found
