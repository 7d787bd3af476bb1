"""Comments in an edge list, told apart from names that start with # or %, as hashtags do."""

import re
from collections.abc import Iterator
from itertools import takewhile

from .fields import BLANKS, cells, completed
from .headings import end_columns
from .source import Source

MARKS = ("#", "%")
_REMARKED = re.compile(r'(\s*+(?:(?:"[^"]*+"|\S++)\s++){2,}?)#')  # a comment after an edge


def is_content(line: str) -> bool:
    """Whether a line is neither empty nor marked as a comment."""
    return not line.isspace() and not line.lstrip(" ").startswith(MARKS)


def preamble(source: Source) -> list[str]:
    """The comments and empty lines with which the text starts."""
    return list(takewhile(lambda line: not is_content(line), source.lines))


def without_comments(source: Source, separator: str, width: int) -> Iterator[tuple[int, str]]:
    """The numbered lines. One like `#word ...` stays if such names stand in the second column."""
    gap = r" \t" if separator == BLANKS else separator
    second_name = rf"(?:^|[\r\n]) *+(?![#%]+\s)[^\r\n{gap}]++[{gap}]++ *+"
    in_names = [
        m for m in MARKS if m in source.text and re.search(rf"{second_name}{m}\w", source.text)
    ]
    doubtful = None
    remaining = enumerate(source.lines, 1)
    for number, line in remaining:
        start = line.lstrip(" ")[:2]
        if not start.startswith(MARKS) or (start[0] in in_names and start[1:].isalnum()):
            remarked = separator == BLANKS and "#" in line and _REMARKED.match(line)
            yield (
                number,
                remarked[1] if remarked else completed(number, line, remaining, separator, source),
            )
        elif start[1:].isalnum() and not doubtful:
            row = cells(line, separator)
            doubtful = number if len(row) == width and not end_columns(row) else None
    if doubtful:
        source.note("skipped as a comment; if it is an edge, put its name in quotes", doubtful)
