"""A partition in Pajek's format."""

from collections.abc import Iterator

from ...base.errors import note
from ...document.document import Document
from ..node_order import describe_order, numbers_out_of_order


def write_clu(document: Document) -> Iterator[str]:
    """The community of each node in order, counted from 1."""
    membership = document.partitions[0].membership
    if numbers_out_of_order(nodes := document.network.nodes):
        order = describe_order(nodes)
        note(f"a .clu file holds no names, so its lines are in {order}; --to tsv has names")
    yield f"*Vertices {len(membership)}\n"
    for community in membership:
        yield f"{community + 1}\n"
