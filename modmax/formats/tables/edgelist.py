"""Edge lists: a table with an edge in each row."""

from itertools import chain

import numpy as np

from ...base.figures import counted
from ..draft import Draft
from ..names import numbered
from ..numbers import is_number, weights
from ..options import Reading
from ..remedies import remedies
from .columns import Columns, choose_columns
from .headings import find
from .shapes import refuse_lost_neighbours
from .table import Table
from .weight import is_weight

_HEADERS = [
    (s(a), s(b))
    for a, b in (("source", "target"), ("from", "to"), ("id", "label"), ("id", "name"))
    for s in (str, str.title)
]
_NO_NAMES = {"-", *chain(*_HEADERS)}
_NAME_MISSING = "an edge needs two names, and one is missing"


def read_table(table: Table, reading: Reading, *, two_sided: bool) -> Draft:
    """With `two_sided`, the same name in both columns is two nodes."""
    table, columns = choose_columns(table, reading, two_sided=two_sided)
    _check_widths(table, columns, reading)
    if not columns.headings:
        refuse_lost_neighbours(table, (columns.source, columns.target), reading)
    draft = from_columns(table, columns.source, columns.target, two_sided=two_sided)
    _check_names(draft, table)
    if columns.weight is not None:
        weight = weights(table.column(columns.weight), table.lines, table.origin, optional=True)
        if reading.weight is not None:
            draft.weight = weight
        elif columns.headings or is_weight(weight, columns.weight, draft, table):
            draft.weight = weight
            advice = remedies("pass --unweighted to ignore it")
            table.origin.note(f"column {columns.title(columns.weight)} is the weight{advice}")
    if (kind := find("type", columns.headings)) is not None:  # as Gephi writes it
        kinds = list(map(str.lower, table.column(kind)))
        draft.directed = "directed" in kinds
        draft.both_ways = [kind in ("undirected", "mutual") for kind in kinds]
    return draft


def from_columns(table: Table, source: int, target: int, *, two_sided: bool) -> Draft:
    """The edges between two columns of names, with the nodes in order of first mention."""
    mentions = table.interleaved(source, target)
    if two_sided:
        (first, one), (second, other) = numbered(mentions[::2]), numbered(mentions[1::2])
        names, other = first + second, other + np.int32(len(first))
        sides = np.arange(len(names)) >= len(first)
    else:
        names, ends = numbered(mentions)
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


def _check_widths(table: Table, columns: Columns, reading: Reading) -> None:
    """A row of another width has lost a cell, or has a separator within a name."""
    if not table.ragged or (reading.source and reading.target):
        return
    usual = len(columns.headings) or int(np.bincount(table.widths).argmax())
    for line, row in zip(table.lines, table, strict=True):
        if len(row) < 2:
            raise table.origin.error(_NAME_MISSING + remedies(_as_lists(table)), line)
        odd = any(row[usual:]) or (table.spaced and len(row) < usual)
        only_weight_differs = table.width == 3 and all(map(is_number, row[2:]))
        if odd and not (only_weight_differs and reading.unweighted):
            choices = ["quote names that hold the separator"]
            if only_weight_differs:
                choices = ["give every edge a weight", "pass --unweighted"]
            advice = remedies(*choices, _as_lists(table))
            raise table.origin.error(
                f"{counted(len(row), 'field')} where other lines have {usual}{advice}", line
            )


def _as_lists(table: Table) -> str:
    """The remedy for a table in which no node starts two rows."""
    heads = table.column(0)
    fits = len(set(heads)) == len(heads)
    return "pass --format adjlist if each line lists a node's neighbours" if fits else ""


def _check_names(draft: Draft, table: Table) -> None:
    """Look among the nodes for what is none: the header of a second table, or a placeholder."""
    present = _NO_NAMES.intersection(draft.names)
    for pair in _HEADERS:
        if present.issuperset(pair):
            one, other = map(draft.names.index, pair)
            tails, heads = np.asarray(draft.source), np.asarray(draft.target)
            rows = np.flatnonzero(np.isin(tails, (one, other)) | np.isin(heads, (one, other)))
            if rows[0] and (tails[rows] == one).all() and (heads[rows] == other).all():
                raise table.origin.error(
                    "a second table starts here; keep only the one that lists the edges",
                    table.lines[rows[0]],
                )
    if "-" in present:
        table.origin.note(
            "'-' is read as one node; remove its rows if it stands for a missing name"
        )
