"""Edge lists as networkx writes them: a Python dictionary follows each pair."""

import re
from collections.abc import Iterable
from functools import lru_cache

from ..origin import Origin
from .fields import Row, cells
from .table import Table

EDGE_DATA = re.compile(r"""[ \t,;]\{(?:\}\s*$|['"][^'"]*['"]: .*)""")

TUPLES = re.compile(r"^(\([^()\n]*\))([ \t,;])(\([^()\n]*\))", re.MULTILINE)  # a grid's nodes

_STRING = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
# The text is not evaluated: NumPy prints np.float64(0.5), which is no literal.
_ITEM = re.compile(
    rf"(?<=[{{, ])({_STRING}): *(?:np\.\w+\(([^()]*)\)|({_STRING})|(\{{[^{{}}]*\}}|[^,}}]*))"
)

_MAX_KEYS = 100  # each becomes a column with a cell for every edge


def tabulate(lines: Iterable[tuple[int, str]], separator: str, origin: Origin) -> Table:
    """A table with a header, and a column for each key."""
    edges = []
    for number, line in lines:
        if line.strip():
            data = EDGE_DATA.search(line)
            ends = cells(line[: data.start()], separator) if data else []
            if not data or len(ends) != 2 or not line.rstrip().endswith("}"):
                raise origin.error("expected two names and a {...} of edge data", number)
            edges.append((number, ends, _items(data[0])))
    keys = list(dict.fromkeys(key for _, _, data in edges for key in data))
    if len(keys) > _MAX_KEYS:
        raise origin.error(f"the edges have more than the limit of {_MAX_KEYS} attributes")
    defaults = [(key, "1" if key == "weight" else "") for key in keys]  # as networkx counts it
    rows: list[Row] = [(1, ["source", "target", *keys])]
    rows += [(n, [*ends, *(data.get(*item) for item in defaults)]) for n, ends, data in edges]
    return Table.of(rows, origin)


@lru_cache(maxsize=1024)  # most files repeat a few dictionaries
def _items(text: str) -> dict[str, str]:
    found = _ITEM.findall(text)
    return {key[1:-1]: wrapped or string[1:-1] or bare for key, wrapped, string, bare in found}
