"""The rows of an Excel workbook."""

import io
import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime, time
from typing import Any, NamedTuple

from ...base.errors import InputError
from ..names import listed, relayed
from ..numbers import NOT_SAVED, UNSAVED
from ..source import MAX_BYTES, Source
from .fields import Row

_EDGES = re.compile(r"(edge|link|arc|tie|connection|relation|interaction)s?[ _]?(list)?", re.I)
_NODES = re.compile(r"(node|vertex|vertice|element|actor|attribute)s?[ _]?(list)?", re.I)
_MAX_ROWS = 2**20  # Excel's own limit
MAX_CELLS = 20_000_000  # empty ones too; one far-off cell takes a few bytes and stands for many


class Sheet(NamedTuple):
    """The rows of a sheet that has two columns."""

    title: str
    rows: list[Row]


def read_rows(source: Source) -> list[Row]:
    """The rows of the likeliest sheet. A formula that was never computed is refused."""
    [(_, rows)] = read_sheets(source, lambda _: False)
    if line := next((n for n, row in rows if UNSAVED in row), None):
        raise source.error(NOT_SAVED, line)
    return rows


def read_sheets(source: Source, goes_on: Callable[[Sheet], bool]) -> list[Sheet]:
    """The sheet named like 'edges', or else the first, and the rest if it `goes_on` in them.

    A formula that was never computed is given as UNSAVED.
    """
    try:
        formulas = _check_archive(source)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, not of values
            found, others = _sheets(source, formulas, goes_on)
    except (InputError, MemoryError):
        raise
    except ImportError:
        raise source.error("reading .xlsx needs openpyxl: pip install 'modmax[excel]'") from None
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise source.error(f"the workbook is damaged: {relayed(str(error))}") from None
    if others:
        source.note(f"read the sheet {listed([s.title for s in found])}, and not {listed(others)}")
    return found


def _check_archive(source: Source) -> set[object] | None:
    """What a formula holds if it was never computed, or None if there is no formula."""
    if "[Content_Types].xml" not in source.members:
        raise source.error("this zip archive is no .xlsx workbook; unpack it, or save as CSV")
    has_formulas = computed_on_opening = False
    for name in source.members:
        content = source.member(name).data.replace(b"\0", b"")  # also in UTF-16
        if b"<!DOCTYPE" in content:
            raise source.error("XML entities are not expanded, and Excel writes none")
        has_formulas |= re.search(rb"[<:]f[ >]", content) is not None
        computed_on_opening |= b'fullCalcOnLoad="1"' in content
    if not has_formulas:
        return None
    return {None, 0} if computed_on_opening else {None}  # XlsxWriter saves 0 for each


def _sheets(
    source: Source, blanks: set[object] | None, goes_on: Callable[[Sheet], bool]
) -> tuple[list[Sheet], list[str]]:
    def rank(sheet: Any) -> tuple[bool, ...]:
        title = sheet.title.strip()
        lesser = sheet.sheet_state != "visible", bool(_NODES.fullmatch(title))
        return title.lower() != "edges", not _EDGES.fullmatch(title), *lesser

    sheets = sorted(_open(source, values=True).worksheets, key=rank)
    typed = _open(source, values=False) if blanks else None
    found: list[Sheet] = []
    for sheet in sheets:
        if found and (any(rank(sheet)[2:]) or not goes_on(found[0])):
            break
        unsaved = _unsaved(sheet, typed[sheet.title], blanks, source) if typed and blanks else {}
        rows = list(_rows(sheet, unsaved, source))
        if any(sum(map(bool, row)) > 1 for _, row in rows):  # and not just a page of notes
            found.append(Sheet(sheet.title, rows))
    if not found:
        raise source.error("no sheet of the workbook has two columns")
    rest = (sheet for sheet in sheets if all(sheet.title != title for title, _ in found))
    return found, [sheet.title for sheet in rest if next(_rows(sheet, {}, source), None)]


def _open(source: Source, *, values: bool) -> Any:
    """The workbook with the saved values of its formulas, or with the formulas themselves."""
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=values)


def _unsaved(sheet: Any, typed: Any, blanks: set[object], source: Source) -> dict[int, list[int]]:
    """For each row, the columns of the formulas that were never computed."""
    found, zeros, computed = defaultdict(list), [], False
    for (number, cells), (_, formulas) in zip(
        _cells(sheet, source), _cells(typed, source), strict=True
    ):
        for index, (cell, formula) in enumerate(zip(cells, formulas, strict=True)):
            if formula.data_type != "f":
                continue
            if cell.value not in blanks or cell.data_type == "str":  # which may be empty
                computed = True
            elif cell.value is None:
                found[number].append(index)
            else:
                zeros.append((number, index))
    for number, index in () if computed else zeros:
        found[number].append(index)
    return found


def _cells(sheet: Any, source: Source, *, values_only: bool = False) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some writers state them wrongly
    seen = 0
    for number, cells in enumerate(sheet.iter_rows(values_only=values_only), 1):
        seen += len(cells)
        if number > _MAX_ROWS or seen > MAX_CELLS:
            raise source.error(f"the sheet has more than {_MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
        yield number, cells


def _rows(sheet: Any, unsaved: dict[int, list[int]], source: Source) -> Iterator[Row]:
    size = 0
    for number, values in _cells(sheet, source, values_only=True):
        row = list(map(_text, values))
        for index in unsaved.get(number, ()):
            row[index] = UNSAVED
        if (size := size + sum(map(len, row))) > MAX_BYTES:  # many cells can share one long string
            raise source.error(f"the sheet has more than the limit of {MAX_BYTES:,} characters")
        if any(row):
            yield number, row


def _text(value: object) -> str:
    """A cell as Excel shows it by default."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return "" if value is None else str(value).strip()
