"""Whether an edge list has a header, and which of its columns hold the ends and the weight."""

from dataclasses import dataclass

from .headings import end_columns, find, folded, no_such, numbered_columns, usual_weight
from .names import listed, shown
from .numbers import is_number, is_whole
from .options import Reading
from .table import Table

_SAMPLE = 100  # rows that settle whether a column holds numbers
_NO_VALUE = {"", "nan", "na", "inf", "infinity", "null", "none"}
_BOOKKEEPING = {"", "id", "key", "label", "index", "unnamed0"}  # numbers that are never weights


@dataclass(frozen=True)
class Columns:
    """Positions in the rows of an edge list."""

    headings: list[str]
    source: int
    target: int
    weight: int | None

    def title(self, index: int) -> str:
        """A column as a message names it."""
        return shown(self.headings[index]) if index < len(self.headings) else str(index + 1)


def choose_columns(table: Table, reading: Reading) -> tuple[Table, Columns]:
    """The rows below the header, and the meaning of their columns."""
    headings, table = _split_header(table, reading)
    first = int(headings[:1] == [""] and table.width > 2)  # R and pandas write row names first
    usual = end_columns(headings) or numbered_columns(headings) or (first, first + 1)
    source = _chosen("--source", reading.source, headings, table)
    target = _chosen("--target", reading.target, headings, table)
    if source is None:
        source = usual[usual[0] == target]
    if target is None:
        target = usual[usual[1] != source]
    weight = _chosen("--weight", reading.weight, headings, table)
    if len({source, target, weight}) < 3:
        raise table.origin.error("--source, --target and --weight must name different columns")
    if weight is None and not reading.unweighted:
        spare = [k for k in range(first, table.width) if k not in (source, target)]
        weight = _named_weight(table, headings, spare) if headings else _bare_weight(table, spare)
    return table, Columns(headings, source, target, weight)


def _split_header(table: Table, reading: Reading) -> tuple[list[str], Table]:
    top = table.head(1)[0]
    if _is_header(top, table, reading):
        table = table.below(1)
        if table and not table.ragged and table.width == len(top) + 1 and table.cells[-1]:
            return ["", *top], table  # R's write.table has no heading for the row names
        return top, table
    caption = list(table.caption)
    if len(caption) == len(top) and (end_columns(caption) or _is_named(caption, reading)):
        return caption, table
    return [], table


def _is_named(row: list[str], reading: Reading) -> bool:
    names = (reading.source, reading.target, reading.weight)
    return any(name and not is_whole(name) and find(name, row) is not None for name in names)


def _is_header(top: list[str], table: Table, reading: Reading) -> bool:
    if _is_named(top, reading) or (len(top) > 2 and not top[0]):
        return True
    if len(top) < 2:
        return False
    below = table.head(_SAMPLE)[1:]
    numeric = [_holds_numbers(below, k) and _is_word(top[k]) for k in range(len(top))]
    if any(numeric[2:]) and (end_columns(top) or numbered_columns(top)):
        return True
    ends = end_columns(top) or numbered_columns(top)
    # A heading appears once, while the name of a node is likely to come again.
    if any(table.cells.count(top[k]) > 1 for k in ends or (0, 1)):
        if end_columns(top) and top in table.head(len(table))[1:]:
            line = table.lines[table.head(len(table)).index(top, 1)]
            raise table.origin.error("the header appears again; remove this line", line)
        if not end_columns(top) or {folded(top[k]) for k in ends or ()} == {"start", "end"}:
            return False
    if ends:
        if not end_columns(top) and len(top[ends[0]]) < 3:
            table.origin.note("read as a header, not as an edge", table.lines[0])
        return True
    if any(numeric):
        table.origin.note("read as a header, since numbers stand below it", table.lines[0])
        return True
    if not table.spaced and below and not is_number(top[0]) and reading.source is None:
        table.origin.note(
            f"read as an edge; if it is a header, pass --source {shown(top[0])}", table.lines[0]
        )
    return False


def _is_word(cell: str) -> bool:
    return not is_number(cell) and folded(cell) not in _NO_VALUE


def _holds_numbers(rows: list[list[str]], index: int) -> bool:
    return bool(rows) and all(index < len(row) and is_number(row[index]) for row in rows)


def _chosen(option: str, wanted: str | None, headings: list[str], table: Table) -> int | None:
    if wanted is None:
        return None
    if (index := find(wanted, headings)) is not None:
        return index
    if is_whole(wanted) and 1 <= int(wanted) <= table.width:
        return int(wanted) - 1
    there = headings or [str(index + 1) for index in range(table.width)]
    raise no_such(option, wanted, "column", there, table.origin)


def _named_weight(table: Table, headings: list[str], spare: list[int]) -> int | None:
    spare = [index for index in spare if index < len(headings)]
    found = usual_weight([headings[index] for index in spare])
    if found is not None and any(table.column(spare[found])):
        return spare[found]
    rows = table.head(_SAMPLE)
    if numeric := [
        headings[k]
        for k in spare
        if folded(headings[k]) not in _BOOKKEEPING and _holds_numbers(rows, k)
    ]:
        table.origin.note(f"read as unweighted; --weight can choose from {listed(numeric)}")
    return None


def _bare_weight(table: Table, spare: list[int]) -> int | None:
    spare = [
        index
        for index in spare
        if any(index < len(r) and r[index] for r in table.head(_SAMPLE))
        or (index == spare[0] and any(table.column(index)))
    ]
    if not spare:
        return None
    if any(map(is_number, table.column(spare[0]))):
        if len(spare) > 1:
            table.origin.note(f"ignored the columns after {spare[0] + 1}; --weight can choose one")
        return spare[0]
    table.origin.note(
        f"ignored column {spare[0] + 1}, which holds no numbers; "
        "--source, --target and --weight choose columns by number"
    )
    return None
