"""Telling what a table is: an edge list or a matrix, perhaps below a title."""

from . import edgelist, matrix
from .assemble import Draft
from .headings import end_columns, find
from .names import counted
from .options import Posing, Reading
from .table import Table

_TITLE_ROWS = 10  # a header is sought this far down


def interpret(table: Table, reading: Reading, posing: Posing) -> Draft:
    """The network in a table."""
    if not table:
        raise table.origin.error("there are no edges, and modularity is undefined without them")
    if title := _title_rows(table, reading):
        table.origin.note(f"skipped {counted(title, 'line')} of title", table.lines[0])
        table = table.below(title)
    chosen = (reading.source, reading.target, reading.weight) != (None, None, None)
    if reading.format == "matrix" and chosen:
        raise table.origin.error("a matrix has no columns for --source, --target or --weight")
    if reading.format == "matrix":
        return matrix.read_table(table, posing)
    if reading.format != "edgelist" and not chosen and matrix.fits(table):
        return matrix.read_table(table, posing)
    return edgelist.read_table(table, reading, two_sided=posing.bipartite)


def _title_rows(table: Table, reading: Reading) -> int:
    """How many rows stand above a header, or hold one cell above rows that hold more."""
    top = table.head(_TITLE_ROWS)
    filled = [sum(map(bool, row)) for row in top]
    for index, row in enumerate(top):
        named = reading.source is not None and not reading.source.isdigit()
        if end_columns(row) or (named and find(reading.source or "", row) is not None):
            # Among rows that look like edges, "start end" is one more edge.
            apart = index and table.lines[index] > table.lines[index - 1] + 1
            if apart or filled[index] not in filled[:index] or (index == 1 and table.spaced):
                return index
            break
    if table.spaced:
        return 0
    return next((index for index, count in enumerate(filled) if count > 1), 0)
