"""Plain text in columns, such as edge lists, CSV and TSV."""

import re

from ..draft import Draft
from ..options import Posing, Reading
from ..source import Source
from ..tables.comments import preamble
from ..tables.interpret import interpret
from ..tables.networkx_data import TUPLES
from ..tables.splitting import sample_of, split

# An edge as Python prints it, such as ('a', 'b').
_PRINTED = re.compile(r"^\(([^(),\r\n]++,[^()\r\n]++)\),?[ \t]*+(?=[\r\n]|\Z)", re.MULTILINE)
_STRING = re.compile(r"""'[^']*+'|"[^"]*+\"""")
_SNAP_DIRECTED = re.compile(r"[#%]\s*directed\s+(graph|network)\b", re.IGNORECASE)


def fits(source: Source) -> bool:
    """Any text may be a table. Reading it refuses one that does not hold a network."""
    return True


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """An edge list or an adjacency matrix."""
    if TUPLES.match(source.text):
        source = Source(source.name, TUPLES.sub(r'"\1"\2"\3"', source.text).encode())
    elif _PRINTED.match(source.text) and all(map(_PRINTED.match, sample_of(source))):
        source.note("read each line as a tuple, without its brackets")
        bare = _PRINTED.sub(lambda edge: _STRING.sub(_requoted, edge[1]), source.text)
        source = Source(source.name, bare.encode())
    draft = interpret(split(source, reading.format), reading, posing)
    draft.directed |= any(map(_SNAP_DIRECTED.match, preamble(source)))
    return draft


def _requoted(string: re.Match[str]) -> str:
    return '"' + string[0][1:-1].replace('"', '""') + '"'
