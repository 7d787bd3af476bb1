"""A partition as a line for each node."""

from collections.abc import Iterator

from ...document.document import Document
from ..names import escape


def write_tsv(document: Document) -> Iterator[str]:
    """Name and community, with no header."""
    membership = document.partitions[0].membership
    for name, community in zip(document.network.nodes, membership, strict=True):
        yield f"{escape(name)}\t{community}\n"
