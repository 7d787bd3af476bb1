"""The tables that only lay out what a document holds: a partition, the edges and the splits."""

from collections.abc import Sequence

from ...base.table import Cell, Table
from ...document.document import Document
from ...problem.layers import links
from ...report.layers import labels_by_layer


def for_each_copy(document: Document, cells: Sequence[Cell]) -> list[Cell]:
    """A column with a cell for each node, repeated for each layer if they are coupled."""
    return list(cells) * (len(document.network.layers) if document.problem.coupled else 1)


def name_columns(document: Document) -> Table:
    """What each entry of a membership is of: a node, and its layer if they are coupled."""
    network = document.network
    table: Table = {"name": for_each_copy(document, network.nodes)}
    if document.problem.coupled:
        table["layer"] = [layer for layer in network.layers for _ in network.nodes]
    return table


def membership_table(document: Document) -> Table:
    """The community of each node, or of each copy."""
    return name_columns(document) | {"community": document.partitions[0].membership}


def layer_table(document: Document) -> Table:
    """A row for each node, with its community in a column for each layer."""
    network = document.network
    table: Table = {"name": network.nodes}
    for title, labels in zip(network.layers, labels_by_layer(document).tolist(), strict=True):
        spare = title
        while spare in table or (spare != title and spare in network.layers):
            spare = f"layer {spare}"
        table[spare] = labels
    return table


def edge_table(document: Document) -> Table:
    """The ends and the weight of each edge, the communities of its ends, and any layer."""
    network, membership = document.network, document.partitions[0].membership
    one, other = (end[: len(network.weight)] for end in links(network, document.problem))
    table: Table = {
        "source": [network.nodes[node] for node in network.source],
        "target": [network.nodes[node] for node in network.target],
        "weight": network.weight,
        "source_community": [membership[copy] for copy in one.tolist()],
        "target_community": [membership[copy] for copy in other.tolist()],
    }
    if network.layers:
        table["layer"] = [network.layers[layer] for layer in network.layer]
    return table


def split_table(document: Document) -> Table:
    """Each cluster that was split, the two that it became, and the gain. Cluster 0 is the whole."""
    assert document.tree is not None
    splits = document.tree.splits
    return {
        "cluster": [split.cluster for split in splits],
        "first": range(1, 2 * len(splits), 2),
        "second": range(2, 2 * len(splits) + 1, 2),
        "gain": [split.gain for split in splits],
    }
