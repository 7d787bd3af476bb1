"""Tables under a header, in which a spreadsheet runs no text as a formula."""

import re
from collections.abc import Iterator

from ...base.table import Cell, Table

# Text that already starts with the guard gets another, so that a reader can take one off.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# Beyond what RFC 4180 quotes: other locales split at tab or semicolon, and some readers trim.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^\s|\s$|^$')


def write_table(table: Table, separator: str) -> Iterator[str]:
    """The header and the rows, quoted as in RFC 4180. A cell without a value is empty."""
    yield separator.join(map(_written, table)) + "\n"
    for row in zip(*table.values(), strict=True):
        yield separator.join(map(_written, row)) + "\n"


def _written(cell: Cell) -> str:
    if isinstance(cell, str):
        text = f"'{cell}" if _FORMULA.match(cell) else cell
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if isinstance(cell, float):
        return repr(cell + 0.0).removesuffix(".0")  # the sum turns -0.0 into 0.0
    return "" if cell is None else str(cell)
