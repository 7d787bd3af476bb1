"""DIMACS, and PACE's form of it: a line `p` with the counts, then a line for each edge."""

import re

import numpy as np

from ..draft import Draft
from ..names import shown
from ..numbers import is_whole, positions, weights
from ..options import Posing, Reading
from ..source import Source

_UNDIRECTED = "edges?|col|clq|graph|mat|cep|tw|td|tdp|tww|ds|vc"
_DIRECTED = "sp|max|asn"
_COMMENT = re.compile(r"c(?![^\W_])|[#%]|$")
_COMMENTS = r"(?:\s*+(?:c(?![^\W_])|[#%])[^\r\n]*+)*+\s*+"


def fits(source: Source) -> bool:
    """Whether the first line that is no comment states a problem on a graph."""
    return source.starts_with(rf"{_COMMENTS}p[ \t]++(?:{_UNDIRECTED}|{_DIRECTED})[ \t]++\d")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Nodes are named by their numbers, from 1. Lines `n`, with values of nodes, are ignored."""
    content = ((n, line) for n, line in source.numbered() if not _COMMENT.match(line.strip()))
    first, problem = next(content, (1, ""))
    size, promised, directed = _problem(problem.split(), first, source)
    lines, tails, heads, values = [], [], [], []
    for number, line in content:
        fields = line.split()
        if fields[0] == "n":
            continue
        edge = fields[1:] if fields[0] in ("e", "a") else fields
        if len(edge) not in (2, 3):
            raise source.error(f"expected an edge, not {shown(line.strip())}", number)
        directed |= fields[0] == "a"
        lines.append(number)
        tails.append(edge[0])
        heads.append(edge[1])
        values.append(edge[2] if len(edge) > 2 else "1")
    # Some files list each edge twice and count it once, and some do the opposite.
    if promised not in (len(lines), len(lines) / 2, len(lines) * 2):
        message = f"the header promises {promised} edges, but {len(lines)} follow"
        if promised > len(lines):
            raise source.error(f"{message}; is the file cut off?", first)
        source.note(message, first)
    tail, head = positions(tails, size, lines, source), positions(heads, size, lines, source)
    draft = Draft(
        names=[str(node + 1) for node in range(size)],
        source=tail,
        target=head,
        directed=directed,
        origin=source.name,
        lines=lines,
    )
    if set(values) != {"1"} and not reading.unweighted:
        draft.weight = weights(values, lines, source, optional=True)
    elif not directed and not posing.directed:
        pairs = np.minimum(tail, head).astype(np.int64) * size + np.maximum(tail, head)
        _, once = np.unique(pairs, return_index=True)
        draft.source, draft.target, draft.lines = tail[once], head[once], None
    return draft


def _problem(fields: list[str], line: int, source: Source) -> tuple[int, int, bool]:
    """The numbers of nodes and edges, and whether the edges are arcs."""
    if len(fields) != 4 or fields[0].lower() != "p" or not all(map(is_whole, fields[2:])):
        raise source.error("expected a line such as 'p edge NODES EDGES'", line)
    source.check_size(int(fields[2]), int(fields[3]), line)
    return int(fields[2]), int(fields[3]), bool(re.fullmatch(_DIRECTED, fields[1].lower()))
