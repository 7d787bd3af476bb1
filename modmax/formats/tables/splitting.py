"""From plain text to a table: finding the separator, and splitting the lines at it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from ..numbers import is_number
from ..origin import Origin
from ..source import Source
from .comments import is_content, preamble, without_comments
from .fields import BLANKS, cells, rows
from .headings import end_columns
from .table import Table

_SAMPLE = 200  # lines that settle the separator
_EXCEL_HINT = re.compile(r'"?sep=([\t;,|])"?[\r\n]')
_TAB_BEFORE_WEIGHT = re.compile(r"\S+ \S+\t[\d.]+\s*")
_ANY = ("\t", ";", ",", "|")  # in a tie the first wins, since names often hold commas
_OF_FORMAT = {"tsv": ("\t",), "csv": (";", ",")}
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])')


def split(source: Source, format: str | None = None) -> Table:
    """The table of the lines that are not comments."""
    sample = sample_of(source)
    hint = _EXCEL_HINT.match(source.text)
    separator = hint[1] if hint else separator_of(sample, format)
    if separator == "\t" and not format and all(map(_TAB_BEFORE_WEIGHT.fullmatch, sample)):
        source.note("read with spaces within names; if they separate, turn the tabs into spaces")
    above = preamble(source)
    table = None
    if not hint and not any(line[1:2].isalnum() for line in above):  # those may hold hashtags
        table = split_plain(source.blocks(sum(map(len, above))), separator, len(above) + 1, source)
    if table is None:
        lines = without_comments(source, separator, len(cells(sample[-1], separator)))
        table = Table.of(rows(islice(lines, bool(hint), None), separator, source), source)
    last = next((line for line in reversed(above) if not line.isspace()), "")
    caption = cells(last.lstrip("#% "), separator) if last else []
    return replace(table, spaced=separator == BLANKS, caption=tuple(caption))


def sample_of(source: Source) -> list[str]:
    """The first lines that are not comments, or else the first lines."""
    content = (line for _, line in source.numbered() if is_content(line))
    return list(islice(content, _SAMPLE)) or [n for _, n in islice(source.numbered(), _SAMPLE)]


def separator_of(sample: list[str], format: str | None = None) -> str:
    """That of a header, else the one that gives the most lines the same width, else blanks."""
    top, sample = sample[0], [_QUOTED.sub("name", line) for line in sample]

    def agreement(separator: str) -> int:
        widths = Counter(len(cells(line, separator)) for line in sample)
        return max((count for width, count in widths.items() if width > 1), default=0)

    if format in _OF_FORMAT:
        return max(_OF_FORMAT[format], key=agreement)
    for separator in _ANY:
        if end_columns(cells(top, separator)):
            return separator
    best = max(_ANY, key=agreement)
    if 2 * sum(len(cells(line, best)) > 1 for line in sample) < len(sample):
        return BLANKS
    if best == "\t" and agreement(best) < len(sample) == agreement(BLANKS):
        return BLANKS  # tabs and spaces are mixed, or line the columns up
    if best == "," and all(_commas_are_decimal(cells(line, BLANKS)) for line in sample):
        return BLANKS
    return best


def _commas_are_decimal(row: list[str]) -> bool:
    names_hold_none = "," not in "".join(row[:2]) or all(map(is_number, row))
    marked = (cell for cell in row if "," in cell)
    return len(row) > 2 and names_hold_none and all(is_number(c) and c[-1] != "," for c in marked)


def split_plain(
    blocks: Iterable[str], separator: str, first_line: int, origin: Origin
) -> Table | None:
    """Many lines at once, which is faster. None for quotes, comments, empty or spaced cells."""
    found: list[str] = []
    counts = [np.zeros(0, np.int32)]
    for block in blocks:
        spaced = block.replace(separator, " ")
        if not _is_plain(block, separator) or (widths := _widths(spaced)) is None:
            return None
        if separator != BLANKS and block.count(separator) != np.sum(widths[widths > 0] - 1):
            return None
        found += spaced.split()
        counts.append(widths[:-1] if block.endswith("\n") else widths)
    widths = np.concatenate(counts)
    lines: Sequence[int] = range(first_line, first_line + len(widths))
    if not widths.all():
        lines = (np.flatnonzero(widths) + first_line).tolist()
    return Table(origin, found, widths[widths > 0].tolist(), lines)


def _is_plain(text: str, separator: str) -> bool:
    spaces = "" if separator == BLANKS else " \t".replace(separator, "")
    if any(character in text for character in '"#%' + spaces):
        return False
    if "\r" in text and text.count("\r") != text.count("\r\n"):
        return False
    return text.isascii() or not re.search(r"[^\S \t\r\n]", text)


def _widths(text: str) -> NDArray[np.int32] | None:
    """The number of words before each line end, and after the last. None for control characters."""
    octets = np.frombuffer(f" {text}".encode(), np.uint8)
    if not np.isin(octets[octets < ord(" ")], list(b"\t\r\n")).all():
        return None
    starts = np.flatnonzero((octets[:-1] <= ord(" ")) & (octets[1:] > ord(" ")))
    ends = np.searchsorted(starts, np.flatnonzero(octets == ord("\n")))
    return np.diff(ends, prepend=0, append=len(starts)).astype(np.int32)
