"""Rows of a node and its neighbours, as in adjacency lists, SIF, LGL and surveys."""

import re
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from ..draft import Draft
from ..names import shown
from ..numbers import (
    EXCEL_ERRORS,
    is_missing,
    is_number,
    is_word,
    numbered_by_value,
    without_decimals,
)
from ..options import Posing, Reading
from ..origin import Origin
from ..remedies import remedies
from .fields import Row
from .headings import end_columns, folded, numbered_columns, usual_weight
from .table import Cells, Table

# Cytoscape's manual lists the short ones; Pathway Commons writes the long ones.
_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}
_INTERACTIONS |= {"interacts-with", "in-complex-with", "controls-expression-of"}
_PER_KIND = 5  # at least this many nodes for each kind of relation
_SAMPLE = 200  # rows
_CHOICE = re.compile(r"(\D+)\d{1,2}")
_MOST_CHOICES = 100
_MOST = 0.8  # of the nodes that are named have a row, since not everyone answers a survey


def from_neighbours(rows: Sequence[Row], posing: Posing, origin: Origin) -> Draft:
    """An edge from the first name of each row to each of the others.

    With --bipartite, the nodes that are listed as neighbours are the second side.
    """
    widths = np.array([len(row) for _, row in rows], np.int64)
    origin.check_size(0, int(widths.sum()) - len(rows))
    names, mentions = numbered_by_value([name for _, row in rows for name in row], origin)
    if errors := EXCEL_ERRORS.intersection(names):
        line = next(line for line, row in rows if min(errors) in row)
        raise origin.error(f"{shown(min(errors))} stands in place of a name; mend it", line)
    starts = np.cumsum(widths) - widths
    target = np.delete(mentions, starts)
    return Draft(
        names=names,
        source=np.repeat(mentions[starts], widths - 1),
        target=target,
        sides=np.isin(np.arange(len(names)), target) if posing.bipartite else None,
        origin=origin.name,
        lines=np.repeat([line for line, _ in rows], widths - 1).tolist(),
    )


def names_relations(rows: list[list[str]]) -> bool:
    """As in `a -> b` or `a binds b`: column 2 holds no nodes, and the columns around it do."""
    full = [row for row in rows if len(row) > 1]
    if not full or any(len(row) == 2 for row in full):
        return False
    first, kinds = {row[0] for row in rows}, {row[1] for row in full}
    later = {name for row in full for name in row[2:]}
    if not kinds.isdisjoint(first | later):
        return False
    if kinds <= _INTERACTIONS:
        return True
    if any(is_number(row[2]) for row in full):  # weights, unless they are as the first column is
        few = not any(map(is_number, kinds)) and _PER_KIND * len(kinds) <= len(later)
        return few and 3 * len(first & later) >= len(first | later)
    return not first.isdisjoint(later)


def listing_columns(cells: Cells) -> list[int]:
    """A column of nodes and those of their choices, as surveys have them. Empty if there are none.

    The choices are headed like friend1 and friend2, or else name nodes that have rows of their own.
    """
    key = int(cells.headings[:1] == [""] and cells.width > 3)  # past the row names
    later = range(key + 1, min(cells.width, _MOST_CHOICES))
    if len(later) < 2 or len(cells) < 2 or end_columns(cells.headings):
        return []
    # Without headings, only marks such as NA hide that the lists differ in length.
    if not cells.headings and (len(later) < 3 or not any(map(is_missing, cells.sample(later[-1])))):
        return []
    nodes = cells.sample(key)
    stems = {k: m[1] for k in (key, *later) if (m := _CHOICE.fullmatch(folded(cells.heading(k))))}
    if len(set(nodes)) < len(nodes) or stems.pop(key, None) in stems.values():
        return []
    family = [k for k in stems if stems[k] == next(iter(stems.values()))]
    known, are_words = set(map(without_decimals, cells.column(key))), is_word(nodes[0])

    def choices(column: int) -> list[tuple[str, str]]:
        rows = zip(nodes, map(without_decimals, cells.sample(column)), strict=True)
        return [(node, other) for node, other in rows if other and not is_missing(other)]

    def names_nodes(column: int) -> bool:
        found = choices(column)
        named = sum(other in known and other != node for node, other in found)
        return named >= _MOST * len(found) and usual_weight([cells.heading(column)]) is None

    columns = family if len(family) > 1 else list(takewhile(names_nodes, later))
    found = [[other for _, other in choices(column)] for column in columns]
    chosen = {other for column in found for other in column}
    if sum(map(bool, found)) < 2 or known.isdisjoint(chosen):
        return [key, *columns] if len(family) > 2 and family[0] == key + 1 else []
    if not cells.headings:
        return [key, *columns] if len(columns) == len(later) else []
    if are_words or len(columns) > 2 or any(len(column) < len(nodes) for column in found):
        return [key, *columns] if columns[0] == key + 1 or not names_nodes(key + 1) else []
    # Two full columns of numbers are more often the ends of numbered edges, or an end and a weight.
    plain = len(family) == 2 and not numbered_columns(cells.headings)
    plain &= all(map(names_nodes, columns)) and len(chosen) >= _MOST * len(known)
    return [key, *columns] if plain else []


def refuse_lost_neighbours(table: Table, ends: tuple[int, int], reading: Reading) -> None:
    """Two columns without headings must not cut off further neighbours that the rows list."""
    if reading.target and not table.ragged:
        return
    rows = table.head(_SAMPLE)
    if ends == (0, 2) and table.width > 3 and names_relations(rows):
        format, usual = "sif", is_word(next(row[2] for row in rows if row[2:]))
        names = set(table.interleaved(*ends))
        lost = [
            (n, cell) for n, cell in _beyond(table, 3) if cell in names or is_word(cell) == usual
        ]
    elif ends == (0, 1) and table.width > 2 and len({row[0] for row in rows}) == len(rows):
        if (not table.ragged or table.width == 3) and any(
            is_number(c) for r in rows for c in r[2:]
        ):
            return
        format, names, extra = "adjlist", set(table.interleaved(*ends)), _beyond(table, 2)
        lost = [(line, cell) for line, cell in extra if cell in names]
        if 2 * len(lost) < len(extra) or len(set(table.column(0))) < len(table):
            return
    else:
        return
    if lost:
        chosen = reading.source or reading.target or reading.weight
        raise table.origin.error(
            f"{shown(lost[0][1])} seems to be one more neighbour, which two columns would lose"
            + remedies(
                f"{'choose no columns, and ' if chosen else ''}pass --format {format}",
                "" if table.ragged else "pass --target 2 to ignore it",
            ),
            lost[0][0],
        )


def _beyond(table: Table, width: int) -> list[tuple[int, str]]:
    """The cells after the first few of each row, with their lines."""
    rows = zip(table.lines, table, strict=True)
    return [(line, cell) for line, row in rows for cell in row[width:] if cell]
