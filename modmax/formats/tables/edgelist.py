"""Edge lists: a table with an edge in each row."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.figures import counted
from ..draft import Draft
from ..numbers import is_number, weights
from ..options import Reading
from .columns import Columns, choose_columns
from .headings import find
from .table import Table

# Whole numbers that all lie in one of these may be years, dates, or Unix seconds or milliseconds.
_TIMES = ((1900, 2100), (19000101, 21000101), (5e8, 4e9), (5e11, 4e12))
_NAME_MISSING = "an edge needs two names, and one is missing"


def read_table(table: Table, reading: Reading, *, two_sided: bool) -> Draft:
    """With `two_sided`, the same name in both columns is two nodes."""
    table, columns = choose_columns(table, reading)
    _check_widths(table, columns, reading)
    draft = from_columns(table, columns.source, columns.target, two_sided=two_sided)
    if columns.weight is not None:
        draft.weight = weight = weights(table.column(columns.weight), table.lines, table.origin)
        if reading.weight is None:
            doubt = ", though it may hold times" if _may_be_times(weight) else ""
            table.origin.note(
                f"column {columns.title(columns.weight)} is the weight{doubt}; "
                "pass --unweighted to ignore it"
            )
    if _may_be_counts(table, len(draft.names)):
        table.origin.note(
            "read as an edge; if it counts nodes and edges, remove it", table.lines[0]
        )
    if (kind := find("type", columns.headings)) is not None:  # as Gephi writes it
        kinds = list(map(str.lower, table.column(kind)))
        draft.directed = "directed" in kinds
        draft.both_ways = [kind in ("undirected", "mutual") for kind in kinds]
    return draft


def from_columns(table: Table, source: int, target: int, *, two_sided: bool) -> Draft:
    """The edges between two columns of names, with the nodes in order of first mention."""
    mentions = table.interleaved(source, target)
    if two_sided:
        (first, one), (second, other) = _numbered(mentions[::2]), _numbered(mentions[1::2])
        names, other = first + second, other + np.int32(len(first))
        sides = np.arange(len(names)) >= len(first)
    else:
        names, ends = _numbered(mentions)
        one, other, sides = ends[::2], ends[1::2], None
    if "" in names:
        raise table.origin.error(_NAME_MISSING, table.lines[mentions.index("") // 2])
    return Draft(
        names=names,
        source=one,
        target=other,
        sides=sides,
        origin=table.origin.name,
        lines=table.lines,
    )


def _numbered(mentions: Sequence[str]) -> tuple[list[str], Ints]:
    position: dict[str, int] = defaultdict(count().__next__)
    found = np.fromiter(map(position.__getitem__, mentions), np.int32, len(mentions))
    return list(position), found


def _check_widths(table: Table, columns: Columns, reading: Reading) -> None:
    """A row of another width has lost a cell, or has a separator within a name."""
    if not table.ragged or (reading.source and reading.target):
        return
    usual = len(columns.headings) or int(np.bincount(table.widths).argmax())
    for line, row in zip(table.lines, table, strict=True):
        if len(row) < 2:
            raise table.origin.error(_NAME_MISSING, line)
        odd = any(row[usual:]) or (table.spaced and len(row) < usual)
        only_weight_differs = table.width == 3 and all(map(is_number, row[2:]))
        if odd and not (only_weight_differs and reading.unweighted):
            remedy = "quote names that hold the separator, or pass --format"
            if only_weight_differs:
                remedy = "give every edge a weight, or pass --unweighted"
            raise table.origin.error(
                f"{counted(len(row), 'field')} where other lines have {usual}; {remedy}", line
            )


def _may_be_counts(table: Table, nodes: int) -> bool:
    """Whether the first row counts the rest. Its own two numbers may have added to the nodes."""
    counts = [[str(nodes - added), str(len(table) - 1)] for added in (0, 1, 2)]
    return len(table) > 2 and table.head(1)[0][:2] in counts


def _may_be_times(weight: Floats) -> bool:
    if not len(weight) or weight.min() == weight.max() or (weight != np.floor(weight)).any():
        return False
    return any(low <= weight.min() and weight.max() <= high for low, high in _TIMES)
