"""What GraphML and GEXF share: text that is safe in XML, and typed columns of node attributes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...base.errors import InputError, note
from ...base.table import Table, with_attributes
from ...document.document import Document
from ...problem.network import Attribute, second_side
from ...report.layers import flexibility, labels_by_layer

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")  # even as references
# A parser turns white space into plain spaces or newlines unless it comes as a reference.
_REFERENCES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {"\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
)


@dataclass(frozen=True)
class Column:
    """A node attribute, ready to write. Both formats have the same names for types."""

    title: str
    type: str
    cells: list[str | None]


def node_ids(document: Document) -> list[str]:
    """The names, ready to write."""
    names = document.network.nodes
    ids = list(map(_escaped, names))
    if len(set(ids)) < len(ids):
        raise InputError("two names would be the same in XML, which forbids control characters")
    if any(map(_FORBIDDEN.search, names)):
        note(r"XML forbids control characters, so those in names are written like \u0007")
    return ids


def node_columns(document: Document) -> list[Column]:
    """The community, or that in each layer, and the attributes that the network came with."""
    table: Table = {"community": document.partitions[0].membership}
    if document.problem.coupled:
        rows = zip(document.network.layers, labels_by_layer(document).tolist(), strict=True)
        table = {f"community_{layer}": labels for layer, labels in rows}
    if (flexible := flexibility(document)) is not None:
        table["flexibility"] = flexible.tolist()
    attributes: dict[str, Sequence[Attribute]] = dict(document.network.attributes)
    if document.problem.bipartite:
        attributes.setdefault("bipartite", second_side(document.network).astype(int).tolist())
    return [_column(*item) for item in with_attributes(table, attributes).items()]


def edges(document: Document, ids: list[str]) -> Iterator[tuple[str, str, float, str | None]]:
    """The two ends and the weight of each edge, and its layer if it has one."""
    network, layers = document.network, list(map(_escaped, document.network.layers))
    ends = zip(network.source, network.target, network.weight, strict=True)
    for edge, (u, v, weight) in enumerate(ends):
        yield ids[u], ids[v], weight, layers[network.layer[edge]] if layers else None


def direction(document: Document) -> str:
    """The kind of all the edges. Those of a bipartite network have a direction only for us."""
    return "directed" if document.problem.directed else "undirected"


def _column(title: str, values: Sequence[Attribute]) -> Column:
    # Past 2**53 a tool that reads numbers as doubles would change them, so they go as text.
    kinds = {
        str if isinstance(value, int) and abs(value) > 2**53 else type(value)
        for value in values
        if value is not None
    }
    if kinds == {bool}:
        kind = "boolean"
    elif kinds <= {int, float}:
        kind = "double" if float in kinds else "long"
    else:
        kind = "string"
    return Column(_escaped(title), kind, list(map(_cell, values)))


def _cell(value: Attribute) -> str | None:
    if isinstance(value, bool):
        return "true" if value else "false"
    return None if value is None else _escaped(str(value))


def _escaped(text: str) -> str:
    return _FORBIDDEN.sub(lambda match: f"\\u{ord(match[0]):04x}", text).translate(_REFERENCES)
