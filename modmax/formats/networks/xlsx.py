"""Excel workbooks: the first sheet that holds a table, read as any other table."""

from ..draft import Draft
from ..numbers import NOT_SAVED, UNSAVED
from ..options import Posing, Reading
from ..source import Source
from ..tables.interpret import interpret
from ..tables.table import Table
from ..tables.workbook import MAX_CELLS, read_rows


def fits(source: Source) -> bool:
    """Whether the input is a zip archive."""
    return source.is_zip


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """An edge list or an adjacency matrix. A formula counts as its saved value."""
    rows = read_rows(source, keep_unsaved=True)
    width = max(len(row) for _, row in rows)  # a sheet leaves out the empty cells that end a row
    if width * len(rows) > MAX_CELLS:
        raise source.error(f"the sheet has more than {MAX_CELLS:,} cells")
    padded = ((line, row + [""] * (width - len(row))) for line, row in rows)
    draft = interpret(Table.of(padded, source), reading, posing)
    if UNSAVED in draft.names:
        raise source.error(NOT_SAVED, next(line for line, row in rows if UNSAVED in row))
    return draft
