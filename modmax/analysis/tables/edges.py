"""A network as a table."""

from ...base.table import Table
from ...document.document import Document


def edge_table(document: Document) -> Table:
    """The ends and the weight of each edge, and the communities of its ends."""
    network, membership = document.network, document.partitions[0].membership
    return {
        "source": [network.nodes[node] for node in network.source],
        "target": [network.nodes[node] for node in network.target],
        "weight": network.weight,
        "source_community": [membership[node] for node in network.source],
        "target_community": [membership[node] for node in network.target],
    }
