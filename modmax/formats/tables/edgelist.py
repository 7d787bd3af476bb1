"""Edge lists: a table with an edge in each row."""

import re
from itertools import chain, islice

import numpy as np

from ...base.errors import InputError
from ...base.figures import counted
from ..draft import Draft
from ..names import shown
from ..numbers import EXCEL_ERRORS, is_number, numbered_by_value
from ..options import Posing, Reading
from ..remedies import remedies
from .columns import choose_columns, completed, rows_naming
from .contents import FEWEST
from .header import headed
from .neighbours import refuse_lost_neighbours
from .table import Table

_HEADERS = [
    (s(a), s(b))
    for a, b in (("source", "target"), ("from", "to"), ("id", "label"), ("id", "name"))
    for s in (str, str.title)
]
_GAPS = {"-", ".", "?", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"}
_NO_NAMES = {*_GAPS, *EXCEL_ERRORS, *chain(*_HEADERS)}
_DECORATION = re.compile(r"^0+(?=\d+$)|,0{1,2}$|,(?=\d{3})")  # as in 007, 7,0 and 7,000
_SAMPLE = 200  # names
_NAME_MISSING = "an edge needs two names, and one is missing"


def read_table(table: Table, reading: Reading, posing: Posing) -> Draft:
    """For --bipartite, the same name in both columns is two nodes."""
    table = headed(table, reading)
    columns = choose_columns(table, reading, posing)
    _check_widths(table, reading)
    if not table.headings:
        refuse_lost_neighbours(table, columns.ends, reading)
    draft = from_columns(table, *columns.ends, two_sided=posing.bipartite)
    _check_names(draft, table)
    _note_odd_names(draft)
    if reading.target is None:
        _refuse_lists_in_cells(draft)
    return completed(draft, table, columns, reading)


def from_columns(table: Table, source: int, target: int, *, two_sided: bool) -> Draft:
    """The edges between two columns of names, with the nodes in order of first mention."""
    mentions = table.interleaved(source, target)
    if two_sided:
        first, one = numbered_by_value(mentions[::2], table.origin)
        second, other = numbered_by_value(mentions[1::2], table.origin)
        names, other = first + second, other + np.int32(len(first))
        sides = np.arange(len(names)) >= len(first)
    else:
        names, ends = numbered_by_value(mentions, table.origin)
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


def _check_widths(table: Table, reading: Reading) -> None:
    """A row of another width has lost a cell, or has a separator within a name."""
    if not table.ragged or (reading.source and reading.target):
        return
    usual = len(table.headings) or int(np.bincount(table.widths).argmax())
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
    for name in sorted(present & (_GAPS | EXCEL_ERRORS)):
        others = (other for other in draft.names if other not in _GAPS)
        if name in EXCEL_ERRORS or all(map(is_number, others)):
            raise missing_name(name, draft, rows_naming(name, draft)[0])
        advice = "remove its rows if it stands for a missing name"
        table.origin.note(f"{shown(name)} is read as one node; {advice}")


def _note_odd_names(draft: Draft) -> None:
    """Among numbers, a lone word may mark a gap, and another spelling may mean the same node."""
    odd = (name for name in draft.names if not name.isdigit() or name[0] == "0" != name)
    first = list(islice(odd, _SAMPLE))
    if len(set(first)) == 1 and len(draft.names) > FEWEST and not first[0].isdigit():
        advice = "remove its rows if it stands for a missing name"
        draft.note(f"{shown(first[0])} is read as one node, unlike all others; {advice}")
    if first and all(map(is_number, first)):
        names = set(draft.names)
        for name in first:
            if name != (plain := _DECORATION.sub("", name)) and plain in names:
                draft.note(
                    f"{shown(name)} and {shown(plain)} are two nodes; if not, spell them alike"
                )
                return


def _refuse_lists_in_cells(draft: Draft) -> None:
    """A survey has a row for each person, and may have all whom they name in one cell."""
    if not len(tails := np.asarray(draft.source)) or np.bincount(tails).max() > 1:
        return
    own = {draft.names[tail] for tail in tails.tolist()}
    cells = [draft.names[head] for head in np.asarray(draft.target)[:_SAMPLE].tolist()]
    items = ([item.strip("[]{}'\" ") for item in re.split("[,;|]", cell)] for cell in cells)
    lists = [k for k, each in enumerate(items) if len(own.intersection(each)) > 1]
    if len(lists) > max(1, len(cells) / 4):
        raise draft.error(
            "seems to list several nodes in one cell; give each a row, or a column and pass "
            "--format adjlist; or name this column with --target if it holds single names",
            lists[0],
        )


def missing_name(name: str, draft: Draft, edge: int) -> InputError:
    """The error for an edge that has a mark for a gap in place of one end."""
    fault = f"has {shown(name)} for a missing name; give the name, or remove the row"
    return draft.error(fault, edge)
