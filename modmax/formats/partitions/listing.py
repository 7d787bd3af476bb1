"""Files that list the nodes of a known network, such as partitions and pairs.

The names are known, so nothing need be guessed: each way to split the file is tried against them.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from ...base.errors import InputError
from ..names import unescape
from ..numbers import is_number, without_decimals
from ..source import Source
from ..tables.fields import BLANKS, Row, rows

_GUARD = re.compile(r"^'(?='*[=+\-@\t\r])")  # keeps a spreadsheet from running a name as a formula


def splittings(source: Source) -> Iterator[list[Row]]:
    """The rows of the file under each convention, starting with that of modmax-export."""
    if source.is_zip:
        from ..tables.workbook import read_rows

        yield read_rows(source)
        return
    lines = list(enumerate(source.lines, 1))
    yield from _splittings(lines, source)
    plain = [(number, line) for number, line in lines if not line.startswith(("#", "%"))]
    if len(plain) < len(lines):
        yield from _splittings(plain, source)


def respelling(known: list[str]) -> Callable[[list[str]], list[str]]:
    """Spells names as the known ones are, if those are numbers: 1.0 or 1e+05 may be 1 or 100000."""
    own = set(known)
    if not all(map(is_number, known)):
        return list
    by_value = {without_decimals(name): name for name in known}
    return lambda names: [n if n in own else by_value.get(without_decimals(n), n) for n in names]


def _splittings(lines: list[tuple[int, str]], source: Source) -> Iterator[list[Row]]:
    exact = [(n, text.split("\t")) for n, line in lines if (text := line.rstrip("\r\n"))]
    yield [(n, list(map(unescape, row))) for n, row in exact] if "\\" in source.text else exact
    for separator in ("\t", ",", ";", "|", BLANKS):
        if separator == BLANKS or separator in source.text:
            with suppress(InputError):
                split = list(rows(lines, separator, source))
                if separator in (",", "\t") and "'" in source.text:
                    yield [(n, [_GUARD.sub("", cell) for cell in row]) for n, row in split]
                yield split
    yield [(number, line.strip().rsplit(maxsplit=1)) for number, line in lines if line.strip()]
