"""The registry of exports: each is a table of named columns, and a way to write it."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from msgspec.structs import replace

from .analysis.tables.edges import edge_table
from .analysis.tables.membership import membership_table
from .analysis.tables.splits import split_table
from .formats.export.clu import write_clu
from .formats.export.gexf import write_gexf
from .formats.export.graphml import write_graphml
from .formats.export.groups import write_groups
from .formats.export.newick import write_newick
from .formats.export.spreadsheet import write_table
from .formats.export.tsv import write_tsv
from .model.document import Document
from .model.errors import InputError
from .model.figures import counted
from .model.table import Cell, Table


class Export(NamedTuple):
    """One value of --to. Both functions get a document whose first partition is the chosen one."""

    table: Callable[[Document], Table]
    write: Callable[[Document], Iterable[str]] | None = None  # None writes the table itself
    needs: Literal["partitions", "tree"] = "partitions"  # the field of the document that it shows


_EXPORTS = {
    "tsv": Export(membership_table, write_tsv),
    "csv": Export(membership_table, lambda document: write_table(membership_table(document), ",")),
    "groups": Export(membership_table, write_groups),
    "clu": Export(membership_table, write_clu),
    "graphml": Export(edge_table, write_graphml),
    "gexf": Export(edge_table, write_gexf),
    "newick": Export(split_table, write_newick, needs="tree"),
}
TARGETS: tuple[str, ...] = tuple(_EXPORTS)

_MISSING = {
    "partitions": "there is no partition to export; "
    "modmax-solve, modmax-round or modmax-cut adds one",
    "tree": "there is no tree of splits to export; modmax-cut adds one",
}


def table(document: Document, to: str = "nodes", nth: int = 1) -> dict[str, list[Cell]]:
    """An export as named columns. A column "name" holds every node, in the network's order."""
    chosen = _chosen(document, to, nth)
    return {title: list(cells) for title, cells in _EXPORTS[to].table(chosen).items()}


def export(document: Document, to: str = "tsv", nth: int = 1, separator: str = "\t") -> bytes:
    """An export in UTF-8. The separator is for tables that have no format of their own."""
    chosen = _chosen(document, to, nth)
    tabulate, write, _ = _EXPORTS[to]
    return "".join(write(chosen) if write else write_table(tabulate(chosen), separator)).encode()


def _chosen(document: Document, to: str, nth: int) -> Document:
    """The document without the partitions that come before the nth, counting from 1."""
    if to not in TARGETS:
        raise InputError(f"--to must be one of {', '.join(TARGETS)}, not {to!r}")
    needs, kept = _EXPORTS[to].needs, len(document.partitions)
    if needs != "partitions" and nth != 1:
        raise InputError(f"--nth chooses a partition, but {to} is not of one; leave it out")
    if not getattr(document, needs):
        raise InputError(_MISSING[needs])
    if not 1 <= nth <= max(kept, 1):
        raise InputError(
            f"--nth {nth} is out of range: the document holds {counted(kept, 'partition')}, "
            "counted from 1; an earlier command's --keep keeps more"
        )
    return replace(document, partitions=document.partitions[nth - 1 :])
