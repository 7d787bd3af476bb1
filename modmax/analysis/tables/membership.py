"""A partition as a table."""

from ...model.document import Document
from ...model.table import Table


def membership_table(document: Document) -> Table:
    """The name and the community of each node."""
    return {"name": document.network.nodes, "community": document.partitions[0].membership}
