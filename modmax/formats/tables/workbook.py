"""The rows of an Excel workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from typing import Any

from ...model.errors import InputError
from ..names import listed, relayed, shown
from ..source import MAX_BYTES, Source
from .fields import Row

_MAX_ROWS = 2**20  # Excel's own limit
MAX_CELLS = 20_000_000  # empty ones too; one far-off cell takes a few bytes and stands for many


def read_rows(source: Source) -> list[Row]:
    """The rows of the sheet named 'edges', or else of the first sheet with two columns."""
    try:
        _check_archive(source)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, not of values
            title, rows, others = _first_sheet(source)
    except (InputError, MemoryError):
        raise
    except ImportError:
        raise source.error("reading .xlsx needs openpyxl: pip install 'modmax[excel]'") from None
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise source.error(f"the workbook is damaged: {relayed(str(error))}") from None
    if others:
        source.note(f"read the sheet {shown(title)}, and not {listed(others)}")
    return rows


def _check_archive(source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise source.error("this zip archive is no .xlsx workbook; unpack it, or save as CSV")
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise source.error(f"it unpacks to more than the limit of {MAX_BYTES:,} bytes")
        for member in archive.infolist():
            if b"<!DOCTYPE" in archive.read(member).replace(b"\0", b""):  # also in UTF-16
                raise source.error("XML entities are not expanded, and Excel writes none")


def _first_sheet(source: Source) -> tuple[str, list[Row], list[str]]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
    sheets = sorted(
        book.worksheets, key=lambda s: (s.title.lower() != "edges", s.sheet_state != "visible")
    )
    for sheet in sheets:
        rows = list(_rows(sheet, source))
        if any(sum(map(bool, row)) > 1 for _, row in rows):  # and not just a page of notes
            others = [s.title for s in sheets if s is not sheet and next(_rows(s, source), None)]
            return sheet.title, rows, others
    raise source.error("no sheet of the workbook has two columns")


def _rows(sheet: Any, source: Source) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers state them wrongly
    seen = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        seen += len(values)
        if number > _MAX_ROWS or seen > MAX_CELLS:
            raise source.error(f"the sheet has more than {_MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
        if any(row := list(map(_text, values))):
            yield number, row


def _text(value: object) -> str:
    """A cell as Excel shows it by default."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return "" if value is None else str(value).strip()
