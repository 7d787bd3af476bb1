"""Which columns of an edge list hold the ends and the weight."""

from dataclasses import dataclass

from ..names import listed, shown
from ..numbers import holds_numbers, is_number, is_whole
from ..options import Reading
from .header import SAMPLE, split_header
from .headings import end_columns, find, folded, no_such, numbered_columns, usual_weight
from .table import Table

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
    headings, table = split_header(table, reading)
    first = int(headings[:1] == [""] and table.width > 2)  # R and pandas write row names first
    named = end_columns(headings) or numbered_columns(headings)
    usual = named or (first, first + 1)
    source = _chosen("--source", reading.source, headings, table)
    target = _chosen("--target", reading.target, headings, table)
    if source is None:
        source = usual[usual[0] == target]
    if target is None:
        target = usual[usual[1] != source]
    weight = _chosen("--weight", reading.weight, headings, table)
    if len({source, target, weight}) < 3:
        raise table.origin.error("--source, --target and --weight must name different columns")
    if not headings and reading.target is None and _has_middle_relation(table):
        raise table.origin.error(
            "column 2 seems to say how columns 1 and 3 are related; "
            "pass --target 3 if so, or else --target 2"
        )
    if weight is None and not reading.unweighted:
        spare = [k for k in range(first, table.width) if k not in (source, target)]
        weight = _named_weight(table, headings, spare) if headings else _bare_weight(table, spare)
    columns = Columns(headings, source, target, weight)
    others = set(range(first, len(headings))) - {source, target, weight}
    if others and not (named or reading.source or reading.target):
        table.origin.note(
            f"edges run from column {columns.title(source)} to {columns.title(target)}; "
            "--source and --target choose others"
        )
    return table, columns


def _chosen(option: str, wanted: str | None, headings: list[str], table: Table) -> int | None:
    if wanted is None:
        return None
    if (index := find(wanted, headings)) is not None:
        return index
    if is_whole(wanted) and 1 <= int(wanted) <= table.width:
        return int(wanted) - 1
    there = headings or [str(index + 1) for index in range(table.width)]
    raise no_such(option, wanted, "column", there, table.origin)


def _has_middle_relation(table: Table) -> bool:
    """As in `a -> b`, or Cytoscape's `a binds b`: the nodes recur in the third column only."""
    rows = table.head(SAMPLE)
    if any(len(row) != 3 or is_number(row[2]) for row in rows):
        return False
    first, second, third = ({row[index] for row in rows} for index in range(3))
    return first.isdisjoint(second) and not first.isdisjoint(third)


def _named_weight(table: Table, headings: list[str], spare: list[int]) -> int | None:
    spare = [index for index in spare if index < len(headings)]
    found = usual_weight([headings[index] for index in spare])
    if found is not None and any(table.column(spare[found])):
        return spare[found]
    rows = table.head(SAMPLE)
    if numeric := [
        headings[k]
        for k in spare
        if folded(headings[k]) not in _BOOKKEEPING and holds_numbers(rows, k)
    ]:
        table.origin.note(f"read as unweighted; --weight can choose from {listed(numeric)}")
    return None


def _bare_weight(table: Table, spare: list[int]) -> int | None:
    spare = [index for index in spare[:2] if any(table.column(index))]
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
