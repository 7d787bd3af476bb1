"""Whether the first row of an edge list names its columns, or is an edge like the rest."""

from dataclasses import replace

from ..names import shown
from ..numbers import holds_numbers, is_number, is_whole, is_word
from ..options import Reading
from ..remedies import remedies
from .headings import end_columns, find, numbered_columns, paired_columns, stem, usual_weight
from .table import Table

SAMPLE = 100  # rows that settle whether a column holds numbers


def headed(table: Table, reading: Reading) -> Table:
    """The rows below the header, if there is one, with its headings."""
    top, caption = table.head(1)[0], list(table.caption)
    if _is_header(top, table, reading):
        table = table.below(1)
        if table.width == len(top) + 1 and not table.ragged and table.cells[-1]:
            top = ["", *top]  # R's write.table has no heading for the row names
        return replace(table, headings=top)
    ends = end_columns(caption) or numbered_columns(caption)
    # Headings that pair the first two columns say nothing new, and would hide a bare weight.
    later = not table.spaced and any(one for one, _ in paired_columns(caption)[:1])
    if len(caption) == len(top) and (ends or later or is_named(caption, reading)):
        return replace(table, headings=caption)
    return table


def is_named(row: list[str], reading: Reading) -> bool:
    """Whether the options name a cell of this row as a column."""
    names = (reading.source, reading.target, reading.weight)
    return any(name and not is_whole(name) and find(name, row) is not None for name in names)


def _is_header(top: list[str], table: Table, reading: Reading) -> bool:
    if len(top) < 2:
        return False
    origin, line = table.origin, table.lines[0]
    below = table.head(SAMPLE)[1:]
    ends = end_columns(top) or numbered_columns(top) or _paired_unlike(top, below)
    # A heading appears once, while the name of a node is likely to come again.
    recurs = any(table.cells.count(top[index]) > 1 for index in ends or (0, 1))
    if recurs and end_columns(top):
        for again, row in zip(table.lines, table, strict=True):
            if row == top and again != line:
                raise origin.error("the header appears again; remove this line", again)
    titled = [is_word(cell) and holds_numbers(below, index) for index, cell in enumerate(top)]
    if is_named(top, reading) or (len(top) > 2 and not top[0]) or (ends and any(titled)):
        return True
    if end_columns(top) and not recurs:
        return True
    above_ids = titled[0] and len(top) > 2 and len(below) > 4 and all(map(is_word, top))
    above_ids |= titled[1] and usual_weight(top) == 1
    if not recurs and (
        any(titled[2:]) or all(titled[:2]) or above_ids or _counts_columns(top, below)
    ):
        origin.note("read as a header, since it is unlike the rows below", line)
        return True
    # A column's number says that the columns have no names, unless they clearly have.
    if reading.source is not None and (recurs or ends in (None, (0, 1))):
        return False
    if end_columns(top) or (ends and not recurs):
        origin.note("read as a header" + remedies("if it is an edge, pass --source 1"), line)
        return True
    if below and not recurs and not is_number(top[0]) and _may_have_header(table):
        origin.note(f"read as an edge; if it is a header, pass --source {shown(top[0])}", line)
    return False


def _paired_unlike(top: list[str], below: list[list[str]]) -> tuple[int, int] | None:
    """Two cells such as character_1 and character_2, unless names below are formed likewise."""
    for pair in paired_columns(top)[:1]:
        stems = {stem(row[index]) for row in below for index in pair if index < len(row)}
        if stem(top[pair[0]]) not in stems:
            return pair
    return None


def _counts_columns(top: list[str], below: list[list[str]]) -> bool:
    """pandas writes 0, 1, ... above columns that have no names."""
    numbered = top == [str(index) for index in range(len(top))]
    return numbered and bool(below) and not any(is_number(c) for row in below for c in row[:2])


def _may_have_header(table: Table) -> bool:
    """Spreadsheets tend to have one, and plain lists only if an empty line sets it off."""
    set_off = table.lines[1] > table.lines[0] + 1
    return (set_off or not table.spaced) and not any(map(is_number, table.head(1)[0][2:]))
