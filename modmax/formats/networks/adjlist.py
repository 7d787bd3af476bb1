"""Adjacency lists: on each line a node, then its neighbours."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...base.figures import counted
from ..draft import Draft
from ..names import listed
from ..numbers import is_missing, is_number, is_whole, is_word, without_decimals
from ..options import Posing, Reading
from ..origin import Origin
from ..remedies import remedies
from ..source import Source
from ..tables.fields import Row, cells
from ..tables.headings import stem
from ..tables.neighbours import from_neighbours, listing_columns
from ..tables.splitting import sample_of, separator_of, split
from ..tables.table import Cells, Table

_NO_ONE = re.compile(r"(0|-9{1,4}|-1)(\.0)?")  # the codes that surveys have for no answer
_TITLE_ROWS = 10  # a header is sought this far down
_FEWEST_EQUAL = 5  # fewer lines of one width may as well be a matrix, or edges with weights


def fits(source: Source) -> bool:
    """Whether each node has one line, as no edge list has it.

    Where a third field could be a weight, each neighbour must also list the node back.
    """
    if source.suffix == "adjlist":
        return True
    sample = sample_of(source)
    if any("{" in line for line in sample):
        return False
    separator = separator_of(sample)
    if not _may_be_lists([row for _, row in _lists((0, cells(s, separator)) for s in sample)]):
        return False
    table = split(source)
    rows = [row for _, row in _lists(zip(table.lines, table, strict=True))]
    heads = {row[0] for row in rows}
    if len(heads) < len(rows) or not all(heads.issuperset(row) for row in rows):
        return False
    widths = set(map(len, rows))
    if widths == {1, 2} and not table.ragged:
        return False  # an edge list with an empty cell
    if len(widths) == 1 and (len(rows) < _FEWEST_EQUAL or max(widths) < 3):
        return False
    if len(widths) == 1 and any(len(set(row)) < len(row) for row in rows):
        return False
    if widths <= {2, 3} and all(is_number(row[2]) for row in rows if row[2:]):
        arcs = {(row[0], other) for row in rows for other in row[1:]}
        if any((head, tail) not in arcs for tail, head in arcs):
            return False
    source.note(
        "read as an adjacency list, since each node has one line"
        + remedies("pass --format edgelist if each line is an edge" if len(widths) == 1 else "")
    )
    return True


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Without --directed, an edge that both its ends list counts once."""
    return from_lists(_below_header(split(source)), posing, source)


def from_lists(rows: list[Row], posing: Posing, origin: Origin) -> Draft:
    """The network of rows that each hold a node and its neighbours."""
    draft = from_neighbours(rows, posing, origin)
    if posing.directed or posing.bipartite:
        return draft
    tail, head = np.asarray(draft.source, np.int64), np.asarray(draft.target, np.int64)
    size = len(draft.names)
    pairs, which = np.unique(
        np.minimum(tail, head) * size + np.maximum(tail, head), return_inverse=True
    )
    forth, back = (np.bincount(which[way], None, len(pairs)) for way in (tail <= head, tail > head))
    (draft.source, draft.target), draft.lines = np.divmod(pairs, max(size, 1)), None
    draft.weight = np.maximum(forth, back)
    mutual = int(((forth > 0) & (back > 0)).sum())
    if 0 < mutual < np.count_nonzero(draft.source != draft.target) and posing.directed is None:
        origin.note(
            f"both ends list {counted(mutual, 'edge')}, and one end the others; "
            "each counts once, unless you pass --directed"
        )
    return draft


def _below_header(table: Table) -> list[Row]:
    """The lists. A survey has headings above them, marks for gaps, and perhaps other columns."""
    rows = _lists(zip(table.lines, table, strict=True))
    titles = (k for k, (_, row) in enumerate(rows[:_TITLE_ROWS]) if len(row) > 1)
    top, lists = next(titles, 0), [row for _, row in rows]
    if len(rows) > top + 1 and _is_header(lists[top], lists[top + 1 :]):
        table = table.below(top)
        table.origin.note("read as a header", table.lines[0])
        table = replace(table.below(1), headings=table.head(1)[0])
    elif table.ragged or not listing_columns(table):
        return rows
    nodes, *choices = map(table.column, choice_columns(table))
    if "" in nodes:
        raise table.origin.error("this row names no node", table.lines[nodes.index("")])
    known = {"", *nodes, *map(without_decimals, nodes)}
    named = dict.fromkeys(name for column in choices for name in column)
    strangers = [name for name in named if without_decimals(name) not in known]
    gaps = [name for name in strangers if is_missing(name) or _NO_ONE.fullmatch(name)]
    for names, meaning in ((gaps, "no one"), ([n for n in strangers if n not in gaps], "a node")):
        if names:
            table.origin.note(f"no row is that of {listed(names)}, which is read as {meaning}")
    return [
        (line, [node, *(name for name in names if name and name not in gaps)])
        for line, node, *names in zip(table.lines, nodes, *choices, strict=True)
    ]


def choice_columns(cells: Cells) -> list[int]:
    """The columns of the nodes and their neighbours. A note names any others."""
    columns = listing_columns(cells) or list(range(cells.headings[:1] == [""], cells.width))
    if others := [h for k, h in enumerate(cells.headings) if h and k not in columns]:
        cells.origin.note(f"left out {listed(others)}, which list no neighbours")
    return columns


def _is_header(top: list[str], rows: list[list[str]]) -> bool:
    """Its cells name no node below, where they are formed otherwise or the nodes have rows."""
    heads, others = {row[0] for row in rows}, {name for row in rows for name in row[1:]}
    if len(top) < 2 or not all(map(is_word, top)) or not (heads | others).isdisjoint(top):
        return False
    family = len(top) > 2 and stem(top[-1]) == stem(top[-2]) not in map(stem, rows[0])
    answered = len(top) >= max(3, *map(len, rows)) and 2 * len(others & heads) > len(others) > 1
    return family or answered or not any(map(is_word, heads))


def _lists(rows: Iterable[Row]) -> list[Row]:
    """Without the empty cells of a spreadsheet, and without the colon in `a: b c`."""
    found = [(line, names) for line, row in rows if (names := [*filter(None, row)])]
    if all(row[0].endswith(":") for _, row in found):
        return [(line, [row[0][:-1], *row[1:]]) for line, row in found]
    if all(":" in row[0] for _, row in found) and any(": " in row[0] for _, row in found):
        return [(n, [*filter(None, map(str.strip, r[0].split(":", 1))), *r[1:]]) for n, r in found]
    return found


def _may_be_lists(rows: list[list[str]]) -> bool:
    """Rules out nearly every edge list by its first lines, so that it is not split twice."""
    if not rows or len({row[0] for row in rows}) < len(rows):
        return False
    if len(set(map(len, rows))) > 1:
        return True
    if len(rows[0]) == 3 and all(is_number(row[2]) for row in rows):
        mentions = Counter(name for row in rows for name in row[1:])
        return max(mentions.values()) < 3 and all(map(is_whole, mentions))
    kinds = {is_whole(name) for row in rows for name in row}
    return len(rows[0]) > 2 and len(kinds) == 1
