"""Plain text in columns, such as edge lists, CSV and TSV."""

import re
from dataclasses import replace
from itertools import islice

from ..draft import Draft
from ..options import Posing, Reading
from ..source import Source
from ..tables.comments import is_content, preamble, without_comments
from ..tables.fields import BLANKS, cells, rows
from ..tables.interpret import interpret
from ..tables.networkx_data import EDGE_DATA, TUPLES, tabulate
from ..tables.plain import split_plain
from ..tables.separators import find_separator
from ..tables.table import Table

_SAMPLE = 200  # lines that settle the separator
_EXCEL_HINT = re.compile(r'"?sep=([\t;,|])"?[\r\n]')
_TAB_BEFORE_WEIGHT = re.compile(r"\S+ \S+\t[\d.]+\s*")
_SNAP_DIRECTED = re.compile(r"[#%]\s*directed\s+(graph|network)\b", re.IGNORECASE)


def fits(source: Source) -> bool:
    """Any text may be a table."""
    return True


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """An edge list or an adjacency matrix."""
    if TUPLES.match(source.text):
        source = Source(source.name, TUPLES.sub(r'"\1"\2"\3"', source.text).encode())
    draft = interpret(split(source, reading.format), reading, posing)
    draft.directed |= any(map(_SNAP_DIRECTED.match, preamble(source)))
    return draft


def split(source: Source, format: str | None = None) -> Table:
    """The table of the lines that are not comments."""
    sample = list(islice(filter(is_content, source.lines), _SAMPLE)) or source.lines[:_SAMPLE]
    if EDGE_DATA.search(sample[0]):
        separator = find_separator([EDGE_DATA.sub("", line) for line in sample], format)
        return tabulate(without_comments(source, separator, 0), separator, source)
    hint = _EXCEL_HINT.match(source.text)
    separator = hint[1] if hint else find_separator(sample, format)
    if separator == "\t" and not format and all(map(_TAB_BEFORE_WEIGHT.fullmatch, sample)):
        source.note("read with spaces within names; if they separate, turn the tabs into spaces")
    above = preamble(source)
    table = None
    if not hint and not any(line[1:2].isalnum() for line in above):  # those may hold hashtags
        body = source.text[sum(map(len, above)) :]
        table = split_plain(body, separator, len(above) + 1, source)
    if table is None:
        lines = without_comments(source, separator, len(cells(sample[-1], separator)))
        table = Table.of(rows(islice(lines, bool(hint), None), separator, source), source)
    caption = cells(above[-1].lstrip("#% "), separator) if above else []
    return replace(table, spaced=separator == BLANKS, caption=tuple(caption))
