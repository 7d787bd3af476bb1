"""The registry of exports: each is a table of named columns, and a way to write it."""

from collections.abc import Callable, Iterable
from typing import Annotated, Literal, NamedTuple

from msgspec.structs import replace

from .analysis.tables.communities import community_table
from .analysis.tables.cores import core_table
from .analysis.tables.links import link_table
from .analysis.tables.nodes import node_table
from .analysis.tables.plain import edge_table, layer_table, membership_table, split_table
from .analysis.tables.significance_and_bootstrap import sample_table
from .base.errors import InputError
from .base.figures import counted
from .base.options import At, Option
from .base.table import Cell, Table
from .document.document import Document
from .formats.export.gexf import write_gexf
from .formats.export.graphml import write_graphml
from .formats.export.newick import write_newick
from .formats.export.partition import write_clu, write_groups, write_tsv
from .formats.export.spreadsheet import write_table
from .report.cores import are_outdated
from .report.sweep_summary import at_resolution


class Export(NamedTuple):
    """One value of --to. Both functions get a document whose first partition is the chosen one."""

    table: Callable[[Document], Table]
    write: Callable[[Document], Iterable[str]] | None = None  # None writes the table itself
    needs: Literal["partitions", "tree", "cores"] | None = "partitions"  # the document's field
    takes_copies: bool = True  # whether it has room for a community in each layer


_EXPORTS = {
    "tsv": Export(membership_table, write_tsv),
    "csv": Export(membership_table, lambda document: write_table(membership_table(document), ",")),
    "groups": Export(membership_table, write_groups, takes_copies=False),
    "clu": Export(membership_table, write_clu, takes_copies=False),
    "graphml": Export(edge_table, write_graphml),
    "gexf": Export(edge_table, write_gexf),
    "newick": Export(split_table, write_newick, needs="tree"),
    "nodes": Export(node_table),
    "communities": Export(community_table),
    "links": Export(link_table),
    "cores": Export(core_table, needs="cores"),
    "layers": Export(layer_table),
    "samples": Export(sample_table, needs=None),
}
TARGETS: tuple[str, ...] = tuple(_EXPORTS)
FILE_FORMATS = tuple(name for name, each in _EXPORTS.items() if each.write)  # the rest are tables

_MISSING = {
    "partitions": "there is no partition to export; "
    "modmax-solve, modmax-round or modmax-cut adds one",
    "tree": "there is no tree of splits to export; modmax-cut adds one",
    "cores": "there are no cores to export; modmax-cores adds them",
}

Target = Annotated[str, Option(metavar="NAME", choices=TARGETS, help="The format or the table.")]
Nth = Annotated[
    int, Option(metavar="N", min=1, help="Which of the kept partitions; 1 is the best.")
]


def table(
    document: Document, to: Target = "nodes", nth: Nth = 1, at: At = None
) -> dict[str, list[Cell]]:
    """An export as named columns. A column "name" holds every node or copy, in order."""
    chosen = _chosen(document, to, nth, at)
    return {title: list(cells) for title, cells in _EXPORTS[to].table(chosen).items()}


def export(
    document: Document, to: Target = "tsv", nth: Nth = 1, at: At = None, separator: str = "\t"
) -> bytes:
    """An export in UTF-8. The separator is for tables that have no format of their own."""
    chosen = _chosen(document, to, nth, at)
    tabulate, write, *_ = _EXPORTS[to]
    return "".join(write(chosen) if write else write_table(tabulate(chosen), separator)).encode()


def _chosen(document: Document, to: str, nth: int, at: float | None) -> Document:
    """The document with the chosen partition first: the nth from 1, or that at a resolution."""
    if to not in TARGETS:
        raise InputError(f"--to must be one of {', '.join(TARGETS)}, not {to!r}")
    if to == "layers" and not document.network.layers:
        raise InputError("the network has no layers; --layers reads it as one that has")
    if document.problem.coupled and not _EXPORTS[to].takes_copies:
        raise InputError(
            f"--to {to} gives a node one community, but here it has one in each layer; "
            "--to tsv and --to layers hold those"
        )
    needs = _EXPORTS[to].needs
    choices = ["--nth"] * (nth != 1) + ["--at"] * (at is not None)
    if choices and needs != "partitions":
        raise InputError(f"{choices[0]} chooses a partition, but {to} is not of one; leave it out")
    if len(choices) > 1:
        raise InputError("--nth and --at each choose a partition; leave one out")
    if at is not None:
        document = at_resolution(document, at)
    kept = len(document.partitions)
    if needs == "cores" and are_outdated(document):
        raise InputError(
            "the cores were measured from a partition that has since been beaten; "
            "modmax-cores finds them anew"
        )
    if needs and not getattr(document, needs):
        raise InputError(_MISSING[needs])
    if not 1 <= nth <= max(kept, 1):
        raise InputError(
            f"--nth {nth} is out of range: the document holds {counted(kept, 'partition')}, "
            "counted from 1; an earlier stage's --keep keeps more"
        )
    return replace(document, partitions=document.partitions[nth - 1 :])
