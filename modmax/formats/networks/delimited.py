"""Plain text in columns, such as edge lists, CSV and TSV."""

import re
from functools import lru_cache

from ..draft import Draft
from ..options import Posing, Reading
from ..source import Source
from ..tables.columns import rows_naming
from ..tables.comments import preamble, without_comments
from ..tables.edgelist import missing_name
from ..tables.fields import Row, cells
from ..tables.interpret import interpret
from ..tables.splitting import sample_of, separator_of, split
from ..tables.table import Table

# An edge as Python prints it, such as ('a', 'b').
_PRINTED = re.compile(r"^\(([^(),\r\n]++,[^()\r\n]++)\),?[ \t]*+(?=[\r\n]|\Z)", re.MULTILINE)
_STRING = re.compile(r"""'[^']*+'|"[^"]*+\"""")
_SNAP_DIRECTED = re.compile(r"[#%]\s*directed\s+(graph|network)\b", re.IGNORECASE)
_EDGE_DATA = re.compile(r"""[ \t,;]\{(?:\}\s*$|['"][^'"]*['"]: .*)""")
_TUPLES = re.compile(r"^(\([^()\n]*\))([ \t,;])(\([^()\n]*\))", re.MULTILINE)  # a grid's nodes
_LITERAL = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
# The text is not evaluated: NumPy prints np.float64(0.5), which is no literal.
_ITEM = re.compile(
    rf"(?<=[{{, ])({_LITERAL}): *(?:np\.\w+\(([^()]*)\)|({_LITERAL})|(\{{[^{{}}]*\}}|[^,}}]*))"
)
_MAX_KEYS = 100  # each becomes a column with a cell for every edge


def fits(source: Source) -> bool:
    """Any text may be a table. Reading it refuses one that does not hold a network."""
    return True


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """An edge list or an adjacency matrix."""
    if _TUPLES.match(source.text):
        source = Source(source.name, _TUPLES.sub(r'"\1"\2"\3"', source.text).encode())
    elif _PRINTED.match(source.text) and all(map(_PRINTED.match, sample_of(source))):
        source.note("read each line as a tuple, without its brackets")
        bare = _PRINTED.sub(lambda edge: _STRING.sub(_requoted, edge[1]), source.text)
        source = Source(source.name, bare.encode())
    if _EDGE_DATA.search((sample := sample_of(source))[0]):
        draft = interpret(_with_data(source, sample, reading.format), reading, posing)
    else:
        draft = interpret(split(source, reading.format), reading, posing)
    _refuse_bare_na(draft, source)
    draft.directed |= any(map(_SNAP_DIRECTED.match, preamble(source)))
    return draft


def _refuse_bare_na(draft: Draft, source: Source) -> None:
    """R quotes every name, and leaves NA bare where there is none."""
    if draft.is_matrix or draft.lines is None or "NA" not in draft.names:
        return
    names = [name for name in draft.names[:10] if name != "NA"]
    if len(names) > 1 and all(f'"{name}"' in source.text for name in names):
        for edge in rows_naming("NA", draft):
            if '"NA"' not in source.lines[draft.lines[edge] - 1]:
                raise missing_name("NA", draft, edge)


def _requoted(string: re.Match[str]) -> str:
    return '"' + string[0][1:-1].replace('"', '""') + '"'


def _with_data(source: Source, sample: list[str], format: str | None) -> Table:
    """As networkx writes edges, with a dictionary after each pair. Its keys become columns."""
    separator = separator_of([_EDGE_DATA.sub("", line) for line in sample], format)
    edges = []
    for number, line in without_comments(source, separator, 0):
        if line.strip():
            data = _EDGE_DATA.search(line)
            ends = cells(line[: data.start()], separator) if data else []
            if not data or len(ends) != 2 or not line.rstrip().endswith("}"):
                raise source.error("expected two names and a {...} of edge data", number)
            edges.append((number, ends, _items(data[0])))
    keys = list(dict.fromkeys(key for _, _, data in edges for key in data))
    if len(keys) > _MAX_KEYS:
        raise source.error(f"the edges have more than the limit of {_MAX_KEYS} attributes")
    defaults = [(key, "1" if key == "weight" else "") for key in keys]  # as networkx counts it
    rows: list[Row] = [(1, ["source", "target", *keys])]
    rows += [(n, [*ends, *(data.get(*item) for item in defaults)]) for n, ends, data in edges]
    return Table.of(rows, source)


@lru_cache(maxsize=1024)  # most files repeat a few dictionaries
def _items(text: str) -> dict[str, str]:
    found = _ITEM.findall(text)
    return {key[1:-1]: wrapped or string[1:-1] or bare for key, wrapped, string, bare in found}
