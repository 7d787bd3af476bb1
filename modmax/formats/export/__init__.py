"""The way out: a document's communities in the formats that other tools read."""

from ...model.document import Document
from ...model.errors import InputError
from ...model.figures import counted
from .gexf import write_gexf
from .graphml import write_graphml
from .newick import write_newick
from .tables import write_clu, write_csv, write_groups, write_tsv

_PARTITION_WRITERS = {
    "tsv": write_tsv,
    "csv": write_csv,
    "groups": write_groups,
    "clu": write_clu,
    "graphml": write_graphml,
    "gexf": write_gexf,
}
TARGETS: tuple[str, ...] = (*_PARTITION_WRITERS, "newick")


def export(document: Document, to: str = "tsv", nth: int = 1) -> bytes:
    """The nth best partition, counting from 1, or for newick the tree of splits, in UTF-8."""
    if to not in TARGETS:
        raise InputError(f"--to must be one of {', '.join(TARGETS)}, not {to!r}")
    if to != "newick":
        return "".join(_PARTITION_WRITERS[to](document, _membership(document, nth))).encode()
    if nth != 1:
        raise InputError(
            "--nth chooses a partition, but newick is the tree of splits; leave it out"
        )
    if document.tree is None:
        raise InputError("there is no tree of splits to export; modmax-cut adds one")
    return "".join(write_newick(document.network.nodes, document.tree)).encode()


def _membership(document: Document, nth: int) -> list[int]:
    kept = len(document.partitions)
    if not kept:
        raise InputError(
            "there is no partition to export; modmax-solve, modmax-round or modmax-cut adds one"
        )
    if not 1 <= nth <= kept:
        raise InputError(
            f"--nth {nth} is out of range: the document holds {counted(kept, 'partition')}, "
            "counted from 1; an earlier command's --keep keeps more"
        )
    return document.partitions[nth - 1].membership
