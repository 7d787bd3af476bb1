"""DIMACS, and PACE's form of it: a line `p` with the counts, then a line for each edge."""

import re

import numpy as np

from ..draft import Draft
from ..names import shown
from ..numbers import is_whole, positions, weights
from ..options import Posing, Reading
from ..source import Source

_KNOWN = "edges?|col|clq|graph|mat|sp|max|asn|cep|tw|td|tdp|tww|ds|vc"
_DIRECTED = "sp|max|asn|min"
_FLOW = ("capacity", "cost")  # the last two fields of an arc of the kind min
_COMMENT = re.compile(r"c(?![^\W_])|[#%]|$")
_COMMENTS = r"(?:\s*+(?:c(?![^\W_])|[#%])[^\r\n]*+)*+\s*+"


def fits(source: Source) -> bool:
    """Whether the first line that is no comment states a problem, and numbered things follow."""
    other = r"(?:aux[ a-z]++\d++|[a-z]++(?:[ \t]++\d++){2,4})[ \t]*+[\r\n]"
    other += rf"{_COMMENTS}(?:[a-z][ \t]++)?\d++[ \t]++-?\d"
    return source.starts_with(rf"{_COMMENTS}p[ \t]++(?:(?:{_KNOWN})[ \t]++\d|{other})")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Nodes are named by their numbers, from 1. Lines `n`, with values of nodes, are ignored."""
    content = ((n, line) for n, line in source.numbered() if not _COMMENT.match(line.strip()))
    first, problem = next(content, (1, ""))
    kind, sizes, promised = _problem(problem.split(), first, source)
    size = sum(sizes)
    directed = re.fullmatch(_DIRECTED, kind) is not None
    widths, place = ((5,), _flow_weight(reading, source)) if kind == "min" else ((2, 3), 2)
    if reading.weight is not None and kind != "min":
        raise source.error("only the arcs of DIMACS's kind min have values for --weight to choose")
    is_known = reading.format or re.fullmatch(_KNOWN, kind)
    lines, tails, heads, values, letters = [], [], [], [], set()
    for number, line in content:
        fields = line.split()
        if fields[0] == "n":
            continue
        edge = fields[1:] if fields[0] in ("e", "a") else fields
        # In other kinds, such as hitting sets, a bare third number may be one more node.
        if len(edge) not in widths or (edge is fields and edge[2:] and not is_known):
            fault = f"expected an edge of DIMACS's kind {shown(kind)}, not {shown(line.strip())}"
            raise source.error(fault, number)
        letters.add("" if edge is fields else fields[0])
        lines.append(number)
        tails.append(edge[0])
        heads.append(edge[1])
        values.append(edge[place] if len(edge) > 2 else "1")
    directed |= "a" in letters
    # Some files list each edge twice and count it once, and some do the opposite.
    if promised not in (len(lines), len(lines) / 2):
        message = f"the header promises {promised} edges, but {len(lines)} follow"
        doubled = promised == 2 * len(lines) and letters == {"e"} and str(size) in tails + heads
        if promised > len(lines) and not doubled:
            raise source.error(f"{message}; is the file cut off?", first)
        source.note(message, first)
    tail, head = positions(tails, size, lines, source), positions(heads, size, lines, source)
    draft = Draft(
        names=[str(node + 1) for node in range(size)],
        source=tail,
        target=head,
        directed=directed,
        sides=np.arange(size) >= sizes[0] if sizes[1:] else None,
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


def _problem(fields: list[str], line: int, source: Source) -> tuple[str, list[int], int]:
    """The kind of problem, the number of nodes on each side, and the number of edges."""
    width = 5 if fields[1:2] == ["ocr"] else 4  # PACE's crossing minimisation has two sides
    if len(fields) != width or fields[0].lower() != "p" or not all(map(is_whole, fields[2:])):
        found = shown(" ".join(fields))
        raise source.error(f"expected DIMACS's line 'p edge NODES EDGES', not {found}", line)
    *sizes, edges = map(int, fields[2:])
    source.check_size(sum(sizes), edges, line)
    return fields[1].lower(), sizes, edges


def _flow_weight(reading: Reading, source: Source) -> int:
    """The place of the weight among an arc's ends, lower bound, capacity and cost."""
    if reading.weight in _FLOW:
        return 3 + _FLOW.index(reading.weight)
    if reading.weight is None and reading.unweighted:
        return 3
    raise source.error(
        "this is a flow problem in DIMACS; pass --weight capacity, --weight cost or --unweighted"
    )
