"""From plain text to a table."""

import re
from dataclasses import replace
from itertools import islice

from ..source import Source
from .comments import is_content, preamble, without_comments
from .fields import BLANKS, cells, rows
from .networkx_data import EDGE_DATA, tabulate
from .plain import split_plain
from .separators import separator_of
from .table import Table

_SAMPLE = 200  # lines that settle the separator
_EXCEL_HINT = re.compile(r'"?sep=([\t;,|])"?[\r\n]')
_TAB_BEFORE_WEIGHT = re.compile(r"\S+ \S+\t[\d.]+\s*")


def split(source: Source, format: str | None = None) -> Table:
    """The table of the lines that are not comments."""
    sample = sample_of(source)
    if EDGE_DATA.search(sample[0]):
        separator = separator_of([EDGE_DATA.sub("", line) for line in sample], format)
        return tabulate(without_comments(source, separator, 0), separator, source)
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
