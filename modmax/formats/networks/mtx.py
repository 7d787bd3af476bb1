"""Matrix Market: a banner, the sizes, then the entries by coordinates or column after column."""

import re

import numpy as np

from ...base.arrays import Ints
from ..draft import Draft
from ..numbers import is_whole, positions, weights
from ..options import Posing, Reading
from ..source import Source
from ..tables.entries import from_entries
from ..tables.fields import BLANKS, rows
from ..tables.table import Table

_BANNER = re.compile(
    r"\s*%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+"
    r"(real|double|(?:unsigned-)?integer|pattern)\s+(general|symmetric)\b",
    re.IGNORECASE,
)


def fits(source: Source) -> bool:
    """Whether the banner is there."""
    return source.starts_with(r"\s*%%?MatrixMarket\b")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Nodes are named by their numbers, from 1. Columns that are a second side follow the rows."""
    if not (banner := _BANNER.match(source.text)):
        raise source.error(
            "expected the banner of a real, integer or pattern matrix, general or symmetric", 1
        )
    sparse, symmetric = banner[1].lower() == "coordinate", banner[3].lower() == "symmetric"
    if banner[2].lower() == "pattern" and not sparse:
        raise source.error("Matrix Market has no array of the type pattern; call it integer", 1)
    content = (pair for pair in source.numbered() if not pair[1].lstrip().startswith("%"))
    found = rows(content, BLANKS, source)
    line, sizes = next(found, (1, []))
    if len(sizes) != 2 + sparse or not all(map(is_whole, sizes)):
        raise source.error("expected the numbers of rows, columns and entries", line)
    height, width = int(sizes[0]), int(sizes[1])
    if symmetric and height != width:
        raise source.error("a symmetric matrix must be square", line)
    full = height * (height + 1) // 2 if symmetric else height * width
    count = int(sizes[2]) if sparse else full
    source.check_size(height + width if posing.bipartite else max(height, width), count, line)
    table = Table.of(found, source)
    if len(table) != count:
        raise source.error(f"{count} entries are promised, but {len(table)} follow", line)
    fields = 2 * sparse + (banner[2].lower() != "pattern")
    if table.width > fields and not sparse:
        line = table.lines[table.widths.index(table.width)]
        raise source.error("an array has one entry on each line, and this has more", line)
    if table.width > fields:
        source.note(f"ignored the fields after the first {fields}, as the banner has it")
    row, column = _places(table, height, width, sparse=sparse, symmetric=symmetric)
    value, lines = np.ones(count), np.array(table.lines, np.int64)
    if banner[2].lower() != "pattern":
        value = weights(table.column(2 * sparse), table.lines, source)
    if symmetric:
        off = row != column
        row, column = np.append(row, column[off]), np.append(column, row[off])
        value, lines = np.append(value, value[off]), np.append(lines, lines[off])
    first = height if posing.bipartite else 0
    return from_entries(
        row,
        column,
        value,
        row_names=[str(index + 1) for index in range(height)],
        column_names=[str(first + index + 1) for index in range(width)],
        posing=posing,
        origin=source,
        lines=lines.tolist(),
    )


def _places(
    table: Table, height: int, width: int, *, sparse: bool, symmetric: bool
) -> tuple[Ints, Ints]:
    if sparse:
        return (
            positions(table.column(0), height, table.lines, table.origin),
            positions(table.column(1), width, table.lines, table.origin),
        )
    column, row = np.triu_indices(height) if symmetric else np.indices((width, height))
    return row.ravel().astype(np.int32), column.ravel().astype(np.int32)
