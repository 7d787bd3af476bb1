"""Comments in an edge list, told apart from names that start with # or %, as hashtags do."""

import re
from collections.abc import Iterator
from itertools import takewhile

from ..numbers import EXCEL_ERRORS
from ..source import Source
from .fields import BLANKS, cells, completed
from .headings import end_columns, heads_columns

MARKS = ("#", "%")
_ERRORS = tuple(EXCEL_ERRORS)  # these are cells, though they start like comments
_REMARKED = re.compile(r'(\s*+(?:(?>"[^"]*+"\s++|\S++\s++)){2,}?)#')  # a comment after an edge


def is_content(line: str) -> bool:
    """Whether a line is neither empty nor marked as a comment."""
    marked = line.lstrip(" ").startswith(MARKS) and not line.startswith(_ERRORS)
    return not line.isspace() and not marked


def preamble(source: Source) -> list[str]:
    """The comments and empty lines with which the text starts."""
    return list(takewhile(lambda line: not is_content(line), (n for _, n in source.numbered())))


def without_comments(source: Source, separator: str, width: int) -> Iterator[tuple[int, str]]:
    """The numbered lines, without comments. A note tells of one that has the width of an edge."""
    in_names, doubtful = _marks_in_names(source, separator), None
    remaining = source.numbered()
    for number, line in remaining:
        start = line.lstrip(" ")[:2]
        tagged = start[1:].isalnum()
        if start.startswith(MARKS) and not (tagged and (start[0] in in_names or is_content(line))):
            if tagged and not doubtful:
                row = cells(line, separator)
                heads = end_columns(row) or (number == 1 and heads_columns(row))
                doubtful = number if len(row) == width and not heads else None
        elif separator == BLANKS and "#" in line and (remarked := _REMARKED.match(line)):
            yield number, remarked[1]
        else:
            yield number, completed(number, line, remaining, separator, source)
    if doubtful:
        source.note("skipped as a comment; if it is an edge, put its name in quotes", doubtful)


def _marks_in_names(source: Source, separator: str) -> tuple[str, ...]:
    """The marks that start a name in the second column. A spreadsheet has no comments at all."""
    _, top = next(source.numbered())
    if separator != BLANKS and is_content(top) and end_columns(cells(top, separator)):
        return MARKS
    gap = r" \t" if separator == BLANKS else separator
    second = rf"(?:^|[\r\n]) *+(?![#%]+\s)[^\r\n{gap}]++[{gap}]++ *+"
    text = source.text
    return tuple(mark for mark in MARKS if mark in text and re.search(rf"{second}{mark}\w", text))
