"""Finding what separates the columns of a text."""

import re
from collections import Counter

from ..numbers import is_number
from .fields import BLANKS, cells
from .headings import end_columns

_ANY = ("\t", ";", ",", "|")  # in a tie the first wins, since names often hold commas
_OF_FORMAT = {"tsv": ("\t",), "csv": (";", ",")}
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])')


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
