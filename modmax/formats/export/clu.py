"""A partition in Pajek's format."""

from collections.abc import Iterator

from ...model.document import Document


def write_clu(document: Document) -> Iterator[str]:
    """The community of each node in order, counted from 1."""
    membership = document.partitions[0].membership
    yield f"*Vertices {len(membership)}\n"
    for community in membership:
        yield f"{community + 1}\n"
