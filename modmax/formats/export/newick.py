"""The tree of splits, as Newick."""

from collections import defaultdict
from collections.abc import Iterator

from ...document.document import Document
from ...problem.layers import copy_names
from ..names import escape


def write_newick(document: Document) -> Iterator[str]:
    """A split is labelled with its gain, and a cluster that was not split is a fan of its nodes."""
    names, tree = copy_names(document.network, document.problem), document.tree
    assert tree is not None
    split_of = {split.cluster: index for index, split in enumerate(tree.splits)}
    tips: dict[int, list[str]] = defaultdict(list)
    for name, cluster in zip(names, tree.leaf, strict=True):
        tips[cluster].append("'" + escape(name).replace("'", "''") + "'")

    pending: list[int | str] = [";\n", 0]  # clusters, and the text between them; trees get deep
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            yield item
        elif (index := split_of.get(item)) is None:
            yield f"({','.join(tips[item])})"
        else:
            pending += [f"){tree.splits[index].gain}", 2 * index + 2, ",", 2 * index + 1, "("]
