"""Plain text in columns, such as edge lists, CSV and TSV."""

import re

from ..draft import Draft
from ..options import Posing, Reading
from ..source import Source
from ..tables.comments import preamble
from ..tables.interpret import interpret
from ..tables.networkx_data import TUPLES
from ..tables.splitting import split

_SNAP_DIRECTED = re.compile(r"[#%]\s*directed\s+(graph|network)\b", re.IGNORECASE)


def fits(source: Source) -> bool:
    """Any text may be a table. Reading it refuses one that does not hold a network."""
    return True


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """An edge list or an adjacency matrix."""
    if TUPLES.match(source.text):
        source = Source(source.name, TUPLES.sub(r'"\1"\2"\3"', source.text).encode())
    draft = interpret(split(source, reading.format), reading, posing)
    draft.directed |= any(map(_SNAP_DIRECTED.match, preamble(source)))
    return draft
