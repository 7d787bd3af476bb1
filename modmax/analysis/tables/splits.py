"""The tree of splits as a table."""

from ...base.table import Table
from ...document.document import Document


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
