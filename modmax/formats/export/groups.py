"""A partition as a line for each community."""

from collections.abc import Iterator

from ...document.document import Document
from ..names import escape


def write_groups(document: Document) -> Iterator[str]:
    """The names of one community on each line."""
    membership = document.partitions[0].membership
    groups: list[list[str]] = [[] for _ in range(max(membership) + 1)]
    for name, community in zip(document.network.nodes, membership, strict=True):
        groups[community].append(escape(name))
    for names in groups:
        yield "\t".join(names) + "\n"
