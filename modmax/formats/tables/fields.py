"""Splitting lines into fields, with quotes as spreadsheets, R and Pajek write them."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from ..origin import Origin

BLANKS = " "  # as a separator: any run of spaces and tabs
Row = tuple[int, list[str]]  # the number of a line, and its fields

_QUOTED = r'(?:[^"]++|"")*+'
_WORD = re.compile(rf'("{_QUOTED}")(?![^ \t\r\n])|([^ \t\r\n]+)')
_ESCAPED_WORD = re.compile(r'("(?:\\"|[^"])*")(?![^ \t\r\n])|([^ \t\r\n]+)')  # as R writes a quote


def words(line: str) -> list[str]:
    """Split at spaces and tabs, except within double quotes.

    >>> words('1 "Bo Li" 0.5')
    ['1', 'Bo Li', '0.5']
    """
    if '"' not in line and line.isascii():  # `split` would also cut at a no-break space
        return line.split()
    if '\\"' in line:
        return [bare or q[1:-1].replace('\\"', '"') for q, bare in _ESCAPED_WORD.findall(line)]
    return [bare or _unquote(quoted) for quoted, bare in _WORD.findall(line)]


def cells(line: str, separator: str) -> list[str]:
    """Split at a separator, except within double quotes, and trim what is not quoted.

    >>> cells('a, "b, c",', ",")
    ['a', 'b, c', '']
    """
    if separator == BLANKS:
        return words(line)
    line = line.rstrip("\r\n")
    if '"' not in line:
        return list(map(str.strip, line.split(separator)))
    found = _cell(separator).findall(line + separator)
    return [_unquote(quoted) if quoted else bare.strip() for quoted, bare in found]


def rows(lines: Iterable[tuple[int, str]], separator: str, origin: Origin) -> Iterator[Row]:
    """The fields of each numbered line that has any. A quoted cell may span lines."""
    remaining = iter(lines)
    for number, line in remaining:
        if any(fields := cells(completed(number, line, remaining, separator, origin), separator)):
            yield number, fields


def completed(
    number: int, line: str, remaining: Iterator[tuple[int, str]], separator: str, origin: Origin
) -> str:
    """A line, with as many of the remaining lines as a quote that it leaves open takes in."""
    if '"' not in line or separator == BLANKS or not _left_open(separator).match(line):
        return line
    parts = [line]
    for _, part in remaining:
        parts.append(part)
        if not re.match(rf'{_QUOTED}(?:" *[{separator}\r\n]|"? *\Z)', part):
            break
        if not _left_open(separator).match('"' + part):
            return "".join(parts)
    raise origin.error("a quote opens here and does not close", number)


def _unquote(quoted: str) -> str:
    return quoted[1:-1].replace('""', '"')


@cache
def _cell(separator: str) -> re.Pattern[str]:
    return re.compile(rf'(?: *("{_QUOTED}") *|([^{separator}]*))[{separator}]')


@cache
def _left_open(separator: str) -> re.Pattern[str]:
    closed = rf'(?: *"{_QUOTED}" *|(?! *")[^{separator}]*)[{separator}]'
    return re.compile(rf'(?:{closed})*+ *"{_QUOTED}\Z')
