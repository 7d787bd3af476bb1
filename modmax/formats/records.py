"""What GML, GraphML, GEXF and node-link JSON share: nodes with ids, and edges with attributes."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from ..base.arrays import Floats
from ..base.figures import counted
from ..problem.network import Attribute
from .draft import Draft, Layers
from .names import shown
from .numbers import weights
from .options import Reading
from .origin import Origin
from .remedies import remedies
from .tables.headings import find, is_time, no_such, offer_weights, usual_weight

_LARGEST_WHOLE = 2**53  # tools that hold JSON numbers as doubles would round larger ones
_NESTED = (list, dict)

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
        self.origin.check_attributes(len(self.keys))
        if default is not None:
            self.defaults |= self.data([(key, default)])

    def data(self, values: Iterable[tuple[str | None, str]]) -> Data:
        """The attributes that a node or edge states, without the defaults."""
        data: Data = {}
        for key, text in values:
            name, kind = self.keys.get(key, (key or "", None))
            data[name] = _typed(text, kind)
        return data


def from_records(
    nodes: list[Node],
    edges: list[Edge],
    reading: Reading,
    origin: Origin,
    *,
    node_defaults: Data | None = None,
    edge_defaults: Data | None = None,
) -> Draft:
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
    lines = [edge.line for edge in edges if edge.line] or None
    defaults = edge_defaults or {}
    keys, weight, layers = _keys(edges, defaults), None, None
    if (key := _layer_key(keys, reading, origin)) is not None:
        labels = (as_text(edge.data.get(key, defaults.get(key))) for edge in edges)
        layers = Layers.labelled([label or "" for label in labels])
    if not reading.unweighted:
        keys = [other for other in keys if other != key or reading.weight is not None]
        weight = _weights(edges, keys, defaults, reading.weight, lines, origin)
    return Draft(
        names=[node.name or str(node.id) for node in nodes],
        source=[position[edge.source] for edge in edges],
        target=[position[edge.target] for edge in edges],
        weight=weight,
        attributes=_attributes(nodes, node_defaults or {}, origin),
        directed=any(edge.directed for edge in edges),
        both_ways=[not edge.directed for edge in edges],
        layers=layers,
        origin=origin.name,
        lines=lines,
    )


def as_text(value: Attribute) -> str | None:
    """An id or a name, whatever type the file gave it."""
    return None if value is None else str(value)


def plain_values(record: Mapping[str, Any]) -> Data:
    """The items of a JSON object that are neither lists nor objects."""
    return {key: value for key, value in record.items() if not isinstance(value, _NESTED)}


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


def _keys(records: Sequence[Node | Edge], defaults: Data) -> list[str]:
    return list(dict.fromkeys(chain(defaults, (key for record in records for key in record.data))))


def _attributes(nodes: list[Node], defaults: Data, origin: Origin) -> dict[str, list[Attribute]]:
    keys = _keys(nodes, defaults)
    origin.check_attributes(len(keys), len(nodes))
    columns = {key: [_storable(defaults.get(key))] * len(nodes) for key in keys}
    for index, node in enumerate(nodes):
        for key, value in node.data.items():
            columns[key][index] = _storable(value)
    return columns


def _storable(value: Attribute) -> Attribute:
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, int) and abs(value) > _LARGEST_WHOLE else value


def _layer_key(keys: list[str], reading: Reading, origin: Origin) -> str | None:
    if (index := find(reading.layer or "layer", keys)) is not None:
        return keys[index]
    if reading.layer is not None:
        raise no_such("--layer", reading.layer, "edge attribute", keys, origin)
    times = list(filter(is_time, keys))
    return times[0] if reading.window is not None and len(times) == 1 else None


def _weights(
    edges: list[Edge],
    keys: list[str],
    defaults: Data,
    wanted: str | None,
    lines: list[int] | None,
    origin: Origin,
) -> Floats | None:
    index = usual_weight(keys) if wanted is None else find(wanted, keys)
    if index is None:
        if wanted is not None:
            raise no_such("--weight", wanted, "edge attribute", keys, origin)
        first = defaults | edges[0].data if edges else {}
        offer_weights([key for key in keys if type(first.get(key)) in (int, float)], origin)
        return None
    key = keys[index]
    default = defaults.get(key)
    if default is not None and any(key not in edge.data for edge in edges):
        default = weights([str(default)], None, origin, optional=True).item()  # however long, once
    values = [edge.data.get(key, default) for edge in edges]
    texts = ["1" if value is None else str(value) for value in values]
    found = weights(texts, lines, origin, optional=True)
    missing = values.count(None)
    if wanted is None or missing:
        rest = f", and 1 for {counted(missing, 'edge')} without it" if missing else ""
        advice = remedies("pass --unweighted to ignore it")
        origin.note(f"the attribute {shown(key)} is the weight{rest}{advice}")
    return found
