"""Excel workbooks: a sheet is read as any other table."""

from dataclasses import replace

from ..draft import Draft
from ..layers.stack import stacked
from ..names import shown
from ..numbers import NOT_SAVED, UNSAVED
from ..options import Posing, Reading
from ..origin import Origin
from ..source import Source
from ..tables.fields import Row
from ..tables.headings import is_layer
from ..tables.interpret import interpret
from ..tables.table import Table
from ..tables.workbook import MAX_CELLS, Sheet, read_sheets

_TOP = 10  # rows in which a header is sought


def fits(source: Source) -> bool:
    """Whether the input is a zip archive."""
    return source.is_zip


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """An edge list or a matrix. For --layers each sheet is one, unless a column holds them."""
    by_sheet = bool(posing.layers) and (reading.layer, reading.window) == (None, None)
    sheets = read_sheets(source, lambda first: by_sheet and not _has_layers(first))
    if len(sheets) == 1:
        return _from_rows(sheets[0].rows, reading, posing, source)
    drafts, single = [], replace(posing, layers=None)
    for title, rows in sheets:
        origin = Origin(f"{source.name}, sheet {shown(title)}")
        drafts.append(_from_rows(rows, reading, single, origin))
    return stacked(drafts, [sheet.title for sheet in sheets], posing, source, by_value=True)[0]


def _has_layers(sheet: Sheet) -> bool:
    return any(is_layer(cell) for _, row in sheet.rows[:_TOP] for cell in row)


def _from_rows(rows: list[Row], reading: Reading, posing: Posing, origin: Origin) -> Draft:
    """A formula counts as its saved value."""
    width = max(len(row) for _, row in rows)  # a sheet leaves out the empty cells that end a row
    if width * len(rows) > MAX_CELLS:
        raise origin.error(f"the sheet has more than {MAX_CELLS:,} cells")
    padded = ((line, row + [""] * (width - len(row))) for line, row in rows)
    draft = interpret(Table.of(padded, origin), reading, posing)
    if UNSAVED in draft.names or (draft.layers and UNSAVED in draft.layers.names):
        raise origin.error(NOT_SAVED, next(line for line, row in rows if UNSAVED in row))
    return draft
