"""KONECT: an edge list below a comment that says whether it is directed or two-mode."""

import re

from ..draft import Draft
from ..numbers import weights
from ..options import Posing, Reading
from ..source import Source
from ..tables.edgelist import from_columns
from ..tables.headings import no_such
from .delimited import split


def fits(source: Source) -> bool:
    """Whether the first line gives the kinds of network and of weight."""
    return source.starts_with(r"\s*%[ \t]*(?:a?sym|bip)[ \t]+\w+[ \t]*[\r\n]")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """The third column is the weight or multiplicity, and a fourth is a time."""
    declared = re.match(r"\s*%\s*(sym|asym|bip)\b.*\s+(?:%\s*(\d{1,18})\s)?", source.text, re.I)
    kind = declared[1].lower() if declared else None
    table = split(source)
    draft = from_columns(table, 0, 1, two_sided=kind == "bip" or posing.bipartite)
    draft.directed, draft.both_ways = kind == "asym", kind == "sym"
    if declared and declared[2] and int(declared[2]) > len(table):
        source.note(f"the header counts {declared[2]} edges, but there are {len(table)}")
    choices = [str(index + 1) for index in range(2, table.width)]
    if reading.weight not in (None, *choices):
        raise no_such("--weight", str(reading.weight), "column", choices, source)
    if choices and not reading.unweighted:
        column = table.column(int(reading.weight or choices[0]) - 1)
        draft.weight = weights([cell or "1" for cell in column], table.lines, source)
    return draft
