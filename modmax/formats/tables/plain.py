"""Splitting many lines at once, several times faster than one by one, if they are plain enough."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from ..origin import Origin
from .fields import BLANKS
from .table import Table


def split_plain(
    blocks: Iterable[str], separator: str, first_line: int, origin: Origin
) -> Table | None:
    """The table, or None if there may be quotes, comments, empty cells or spaces within cells."""
    cells: list[str] = []
    counts = [np.zeros(0, np.int32)]
    for block in blocks:
        spaced = block.replace(separator, " ")
        if not _is_plain(block, separator) or (widths := _widths(spaced)) is None:
            return None
        if separator != BLANKS and block.count(separator) != np.sum(widths[widths > 0] - 1):
            return None
        cells += spaced.split()
        counts.append(widths[:-1] if block.endswith("\n") else widths)
    widths = np.concatenate(counts)
    lines: Sequence[int] = range(first_line, first_line + len(widths))
    if not widths.all():
        lines = (np.flatnonzero(widths) + first_line).tolist()
    return Table(origin, cells, widths[widths > 0].tolist(), lines)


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
