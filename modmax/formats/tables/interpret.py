"""Telling what a table is: an edge list, a matrix, edges in another shape, or none of these."""

import re
from dataclasses import replace
from itertools import accumulate, chain, groupby, islice, pairwise

from ...base.figures import counted
from ..draft import Draft, EdgelessError
from ..names import shown
from ..numbers import is_number, is_whole, is_word
from ..options import Posing, Reading
from ..remedies import remedies
from . import edgelist, matrix
from .contents import have_fractions
from .header import add_isolated, title_rows, without_counts
from .headings import end_columns, folded, heads_columns
from .table import Table

_WIDEST_EDGE = 4  # source, target, weight and time
_MOST_SECTIONS = 4  # nodes and edges, each with a line of title
_INTERACTION = re.compile(r"(?s)(?>(.+?)\s\([^()]*+\)\s)(.+)")  # Cytoscape's name for an edge
_OF_NODES = {"label", "name", "nodename", "modularityclass", "community", "cluster", "membership"}


def interpret(table: Table, reading: Reading, posing: Posing) -> Draft:
    """The network in a table."""
    if not table:
        raise EdgelessError(table.origin)
    nodes = 0
    if table.widths[0] == 1:  # such a count would pass for a title
        table, nodes = without_counts(table, reading)
    if title := title_rows(table, reading):
        table.origin.note(f"skipped {counted(title, 'line')} of title", table.lines[0])
        table = table.below(title)
    table = table.trimmed()
    chosen = (reading.source, reading.target, reading.weight, reading.layer) != (None,) * 4
    if reading.format == "matrix":
        if chosen:
            raise table.origin.error("a matrix has no columns for --source, --target or --weight")
        return matrix.read_table(table, posing)
    may_be_matrix = reading.format != "edgelist" and not chosen and reading.window is None
    is_matrix = may_be_matrix and matrix.fits(table)
    may_be_turned = not chosen and not (is_matrix and posing.bipartite)
    if may_be_turned and (edges := _turned(table, two_sided=posing.bipartite)) is not None:
        return edgelist.read_table(edges, reading, posing)
    if not is_matrix and not nodes:
        whole, (table, nodes) = table, without_counts(table, reading)
        is_matrix = may_be_matrix and table is not whole and matrix.fits(table)
    if is_matrix:
        return matrix.read_table(table, posing)
    if reading.source is None and reading.target is None:
        table = _with_named_ends(table)
    _refuse_other_shapes(table, reading)
    draft = edgelist.read_table(table, reading, posing)
    add_isolated(draft, nodes)
    return draft


def _turned(table: Table, *, two_sided: bool) -> Table | None:
    """The table with an edge in each row, if it has one in each column."""
    if len(table) not in (2, 3) or table.ragged or table.width <= _WIDEST_EDGE:
        return None
    rows = list(table)
    skip = int(not rows[0][0])  # pandas numbers the columns, and may number the rows
    if len(rows) == 3 and rows[0][skip:] == list(map(str, range(table.width - skip))):
        if two_sided or {*rows[1][skip:], *rows[2][skip:]} <= {"0", "1"}:
            return None
        if len(set(rows[1])) < len(rows[1]):  # else the first row is a ring's or a path's nodes
            rows = [row[skip:] for row in rows[1:]]
    if heads_columns(rows[0]) or heads_columns(table.caption):
        return None
    labelled = heads_columns([row[0] for row in rows])
    if not labelled:
        if len(rows) == 3 and "0" in rows[2]:
            return None  # rows of a matrix, since no edge is listed with the weight 0
        if {*rows[0], *rows[1]} <= {"0", "1"}:
            return None
        if set(rows[0]).isdisjoint(rows[1]) or any(map(is_word, chain(*rows[2:]))):
            return None
        if any(is_word(cell) != is_word(row[0]) for row in rows[:2] for cell in row):
            return None  # names, then numbers about them
        if any(is_number(c) and ("," in c or have_fractions([c])) for c in rows[0] + rows[1]):
            return None
    table.origin.note(
        f"read each column of the {len(rows)} rows as an edge"
        + remedies("pass --source 1 --target 2 if each row is one")
    )
    cells = list(chain.from_iterable(zip(*rows, strict=True)))
    return Table(table.origin, cells, [len(rows)] * len(rows[0]), [table.lines[0]] * len(rows[0]))


def _with_named_ends(table: Table) -> Table:
    """Cytoscape's table of edges has no column for an end, but names each edge `a (pp) b`."""
    top = table.head(1)[0]
    plain = list(map(folded, top))
    name = next((plain.index(title) for title in ("name", "sharedname") if title in plain), None)
    if name is None or end_columns(top) or len(table) < 2:
        return table
    is_cytoscape = "interaction" in plain and ("suid" in plain or "sharedname" in plain)
    found = []
    for line, text in zip(table.lines[1:], table.column(name)[1:], strict=True):
        if edge := _INTERACTION.fullmatch(text):
            found.append((edge[1], edge[2]))
        elif is_cytoscape:
            raise table.origin.error(
                f"no column holds the ends of an edge, and {shown(text)} does not name them as "
                "'a (pp) b' would; export the network from Cytoscape as GraphML",
                line,
            )
        else:
            return table
    table.origin.note(f"took the ends of each edge from the column {shown(top[name])}")
    rows = ([*ends, *row] for ends, row in zip([("source", "target"), *found], table, strict=True))
    wider = Table.of(zip(table.lines, rows, strict=True), table.origin)
    return replace(table, cells=wider.cells, widths=wider.widths)


def _refuse_other_shapes(table: Table, reading: Reading) -> None:
    """Refuse what an edge list's rules would turn into another network than was meant."""
    if start := _first_edge_below_nodes(table):
        raise table.origin.error(
            f"the {start} lines above this one list nodes, and those from here on edges; "
            "remove them, or put a line with only # between the two, as TGF has it",
            table.lines[start],
        )
    if section := _section_of_nodes(table):
        raise table.origin.error(
            f"the {len(section)} lines from here on have another width than the rest, and seem to "
            "list nodes; keep only the edges",
            table.lines[section[0]],
        )
    if reading.source is not None:
        return
    top = table.head(1)[0]
    plain = list(map(folded, top))
    if plain[0] in ("id", "index", "node", "nodeid", "name") and not heads_columns(top):
        ids = table.column(0)
        if _OF_NODES.intersection(plain[1:2]) and len(set(ids)) == len(ids):
            raise table.origin.error(
                f"with the columns {shown(top[0])} and {shown(top[1])}, this is a table of nodes; "
                f"give that of the edges, or pass --source {shown(top[0])} if these are edges"
            )
    chosen = reading.target or reading.weight or reading.layer
    if len(table) > 2 or table.ragged or chosen or heads_columns(top):
        return
    if heads_columns(table.caption) or table.width < _WIDEST_EDGE:
        return
    if table.width > _WIDEST_EDGE or (len(table) == 1 and is_word(top[2])):
        if len(table) == 1 and all(map(is_word, top[1:])):
            raise EdgelessError(table.origin, "there is a line of headings, and no edges below it")
        if len(table) == 1 or all(len(set(map(is_word, row))) == 1 for row in table):
            raise table.origin.error(
                f"a table of {counted(len(table), 'row')} and {table.width} columns is no list of "
                "edges; write each edge on a line of its own, or pass --source 1 if it is one"
            )


def _first_edge_below_nodes(table: Table) -> int:
    """Where a list of ids and labels gives way to edges between those ids, or 0."""
    labels: dict[str, str] = {}
    start = 0
    for start, row in enumerate(table):  # noqa: B007
        if row[0] in labels:
            break
        labels[row[0]] = row[1] if row[1:] else ""
    else:
        return 0
    if start < 3 or not row[1:] or row[1] not in labels:
        return 0
    if any(label in labels and label != node for node, label in labels.items()):
        return 0
    set_off = table.lines[start] > table.lines[start - 1] + 1
    other_width = table.widths[start] not in table.widths[:start]
    other_kind = is_whole(row[0]) and not any(map(is_number, labels.values()))
    if not (set_off or other_width or other_kind):
        return 0
    return start if labels.keys() >= set(table.below(start).interleaved(0, 1)) else 0


def _section_of_nodes(table: Table) -> range | None:
    """A run of rows of a width of their own, with ids or labels that no edge mentions."""
    if not table.ragged:
        return None
    lengths = [len(list(run)) for _, run in islice(groupby(table.widths), _MOST_SECTIONS + 1)]
    if len(lengths) > _MOST_SECTIONS:
        return None
    first, second = table.column(0), table.column(1)
    for start, stop in pairwise(accumulate(lengths, initial=0)):
        ids, labels = set(first[start:stop]), set(second[start:stop])
        ends = {*first[:start], *first[stop:], *second[:start], *second[stop:]}
        known = max(len(ids & ends), len(labels & ends))
        lists_nodes = len(ids) == stop - start >= 3 and 2 * known >= max(len(ends), len(ids))
        if lists_nodes and (ends.isdisjoint(ids) or ends.isdisjoint(labels)):
            return range(start, stop)
    return None
