"""Which columns of an edge list hold the ends and the weight."""

from dataclasses import dataclass

from ..names import shown
from ..numbers import is_whole
from ..options import Reading
from .ends import doubt
from .header import split_header
from .headings import end_columns, find, no_such, numbered_columns
from .table import Table
from .weight import bare_weight, named_weight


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


def choose_columns(table: Table, reading: Reading, *, two_sided: bool) -> tuple[Table, Columns]:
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
    if not named and reading.target is None and {source, target} == {first, first + 1}:
        _check_ends(table, headings, first, reading, two_sided=two_sided)
    if weight is None and not reading.unweighted:
        spare = [k for k in range(first, table.width) if k not in (source, target)]
        if headings:
            weight = named_weight(table, headings, spare)
        else:
            weight = bare_weight(table, (source, target), spare)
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


def _check_ends(
    table: Table, headings: list[str], first: int, reading: Reading, *, two_sided: bool
) -> None:
    """Refuse to take the first two columns as the ends against the evidence."""
    reason = doubt(table, headings, first, two_sided=two_sided)
    if reason is None:
        return
    if reading.source is None or "--source" not in reason:
        raise table.origin.error(reason)
    if _chosen("--source", reading.source, headings, table) != first:
        raise table.origin.error(
            f"{reason.partition(';')[0]}; pass --target {first + 3}, or else --target {first + 1}"
        )
