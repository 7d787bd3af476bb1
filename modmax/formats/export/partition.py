"""A partition as plain lines: for each node, for each community, or in Pajek's format."""

from collections.abc import Iterator

from ...base.errors import note
from ...document.document import Document
from ..names import escape
from ..numbers import describe_order, numbers_out_of_order


def write_tsv(document: Document) -> Iterator[str]:
    """Name and community, with no header. Between them stands the layer, if they are coupled."""
    names = list(map(escape, document.network.nodes))
    if document.problem.coupled:
        layers = map(escape, document.network.layers)
        names = [f"{name}\t{layer}" for layer in layers for name in names]
    for name, community in zip(names, document.partitions[0].membership, strict=True):
        yield f"{name}\t{community}\n"


def write_groups(document: Document) -> Iterator[str]:
    """The names of one community on each line."""
    membership = document.partitions[0].membership
    groups: list[list[str]] = [[] for _ in range(max(membership) + 1)]
    for name, community in zip(document.network.nodes, membership, strict=True):
        groups[community].append(escape(name))
    for names in groups:
        yield "\t".join(names) + "\n"


def write_clu(document: Document) -> Iterator[str]:
    """The community of each node in order, counted from 1."""
    membership = document.partitions[0].membership
    if numbers_out_of_order(nodes := document.network.nodes):
        order = describe_order(nodes)
        note(f"a .clu file holds no names, so its lines are in {order}; --to tsv has names")
    yield f"*Vertices {len(membership)}\n"
    for community in membership:
        yield f"{community + 1}\n"
