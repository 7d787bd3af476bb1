"""The rows of a report, and the tables below them."""

import textwrap
from typing import NamedTuple

WIDTH = 80


class Row(NamedTuple):
    """A line of the report. A remark that is too long goes on below itself."""

    label: str
    figure: str
    remark: str


def aligned(rows: list[Row]) -> list[str]:
    """The lines of the rows, in columns."""
    labels, figures = (max(len(row[column]) for row in rows) for column in (0, 1))
    indent = " " * (labels + figures + 4)
    room = max(WIDTH - len(indent), WIDTH // 4)  # a score in units of weight has any length
    lines = []
    for label, figure, remark in rows:
        first, *rest = textwrap.wrap(remark, room, break_on_hyphens=False) or [""]
        lines.append(f"{label:<{labels}}  {figure:>{figures}}  {first}".rstrip())
        lines += [indent + line for line in rest]
    return lines


def tabulated(rows: list[dict[str, str | None]], words: tuple[str, ...]) -> list[str]:
    """A heading and the rows, in the columns that some row fills. `words` are set to the left."""
    columns = []
    for key in rows[0]:
        if any(row[key] for row in rows):
            cells = [key, *(row[key] or "-" for row in rows)]
            align, width = str.ljust if key in words else str.rjust, max(map(len, cells))
            columns.append([align(cell, width) for cell in cells])
    return ["  ".join(line).rstrip() for line in zip(*columns, strict=True)]
