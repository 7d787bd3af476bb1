"""A partition as a table."""

from ...base.table import Table
from ...document.document import Document


def membership_table(document: Document) -> Table:
    """The name and the community of each node."""
    return {"name": document.network.nodes, "community": document.partitions[0].membership}
