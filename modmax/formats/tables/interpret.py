"""Telling what a table is: an edge list or a matrix, perhaps below a title."""

from ...base.figures import counted
from ..draft import NO_EDGES, Draft
from ..numbers import is_word
from ..options import Posing, Reading
from . import edgelist, matrix
from .counts import add_isolated, without_counts
from .header import is_named
from .headings import end_columns
from .shapes import refuse_other_shapes, turned, with_named_ends
from .table import Table

_TITLE_ROWS = 10  # a header is sought this far down


def interpret(table: Table, reading: Reading, posing: Posing) -> Draft:
    """The network in a table."""
    if not table:
        raise table.origin.error(NO_EDGES)
    nodes = 0
    if table.widths[0] == 1:  # such a count would pass for a title
        table, nodes = without_counts(table, reading)
    if title := _title_rows(table, reading):
        table.origin.note(f"skipped {counted(title, 'line')} of title", table.lines[0])
        table = table.below(title)
    table = table.trimmed()
    chosen = (reading.source, reading.target, reading.weight) != (None, None, None)
    if reading.format == "matrix":
        if chosen:
            raise table.origin.error("a matrix has no columns for --source, --target or --weight")
        return matrix.read_table(table, posing)
    may_be_matrix = reading.format != "edgelist" and not chosen
    is_matrix = may_be_matrix and matrix.fits(table)
    may_be_turned = not chosen and not (is_matrix and posing.bipartite)
    if may_be_turned and (edges := turned(table, two_sided=posing.bipartite)) is not None:
        return edgelist.read_table(edges, reading, posing)
    if not is_matrix and not nodes:
        whole, (table, nodes) = table, without_counts(table, reading)
        is_matrix = may_be_matrix and table is not whole and matrix.fits(table)
    if is_matrix:
        return matrix.read_table(table, posing)
    if reading.source is None and reading.target is None:
        table = with_named_ends(table)
    refuse_other_shapes(table, reading)
    draft = edgelist.read_table(table, reading, posing)
    add_isolated(draft, nodes)
    return draft


def _title_rows(table: Table, reading: Reading) -> int:
    """How many rows at the top are not part of the table."""
    top = table.head(_TITLE_ROWS)
    filled = [sum(map(bool, row)) for row in top]
    for index, row in enumerate(top):
        unlike = filled[index] not in filled[:index]
        below_gap = index > 0 and table.lines[index] > table.lines[index - 1] + 1
        if end_columns(row) or is_named(row, reading):
            # Among rows that look like edges, "start end" is one more edge.
            unique = index == 1 and table.cells.count(row[0]) == 1
            if unlike or below_gap or unique:
                return index
        elif table.spaced and unlike and below_gap and _is_prose(top[:index], table):
            return index
    return 0 if table.spaced else next((k for k, count in enumerate(filled) if count > 1), 0)


def _is_prose(top: list[list[str]], table: Table) -> bool:
    """Whether the rows start with words that name no node below."""
    below = set(table.below(len(top)).cells)
    return all(is_word(row[0]) and below.isdisjoint(row[:2]) for row in top)
