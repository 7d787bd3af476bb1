"""Splitting a whole text at once, several times faster than line by line, if it is plain enough."""

import re

import numpy as np

from ..origin import Origin
from .fields import BLANKS
from .table import Table


def split_plain(text: str, separator: str, first_line: int, origin: Origin) -> Table | None:
    """The table, or None if there may be quotes, comments, empty cells or spaces within cells."""
    spaces = "" if separator == BLANKS else " \t".replace(separator, "")
    if any(character in text for character in '"#%' + spaces):
        return None
    if text.count("\r") != text.count("\r\n"):
        return None
    if not text.isascii() and re.search(r"[^\S \t\r\n]", text):
        return None
    spaced = text.replace(separator, " ")
    octets = np.frombuffer(f" {spaced}".encode(), np.uint8)
    if not np.isin(octets[octets < ord(" ")], list(b"\t\r\n")).all():
        return None
    starts = np.flatnonzero((octets[:-1] <= ord(" ")) & (octets[1:] > ord(" ")))
    ends = np.searchsorted(starts, np.flatnonzero(octets == ord("\n")))
    widths = np.diff(ends, prepend=0, append=len(starts))
    filled = np.flatnonzero(widths)
    if separator != BLANKS and text.count(separator) != len(starts) - len(filled):
        return None
    return Table(origin, spaced.split(), widths[filled].tolist(), (filled + first_line).tolist())
