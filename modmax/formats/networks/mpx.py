"""multinet's format: sections that declare layers, actors and attributes, and then the edges."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ..draft import Draft, Layers
from ..names import shown
from ..options import Posing, Reading
from ..records import Data, Edge, Node, from_records
from ..source import Source
from ..tables.fields import Row, cells

_HEADING = re.compile(
    r"#[ \t]*+(TYPE|VERSION|LAYERS|ACTORS|VERTICES|VERTEXES|NODES|EDGES"
    r"|(?:ACTOR|NODE|VERTEX|EDGE|LAYER) ATTRIBUTES)\b[ \t]*+(.*)",
    re.IGNORECASE,
)
_FIRST = (
    r"(?:\s*+--[^\r\n]*+)*+\s*+#(?:TYPE[\s,;]++multi(?:plex|layer)\b"
    r"|(?:VERSION[ \t\d.]*+|LAYERS|ACTORS|[A-Z]++ ATTRIBUTES)[ \t,;]*+[\r\n].*?#EDGES\b)"
)
_VERTICES = ("VERTICES", "VERTEXES", "NODES")
_NUMBERS = {"NUMERIC": float, "DOUBLE": float, "INTEGER": int}

_Attributes = list[tuple[str, str]]  # names and types
_Pair = tuple[str, ...]  # the layers of an edge's two ends


def fits(source: Source) -> bool:
    """Whether a section that only this format has comes first, or the name ends in .mpx."""
    return source.suffix == "mpx" or source.starts_with(_FIRST)


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """The nodes are the actors. As in multinet, an edge that is listed again counts once."""
    if reading.layer is not None:
        raise source.error("each edge of this format names its layer; leave out --layer")
    sections = _sections(source)
    arcs = _directions(sections["LAYERS"], source)
    declared = _declared(sections["ACTOR ATTRIBUTES"], source)[()]
    nodes = [
        Node(n, row[0], None, _data(row[1:], declared, n, source)) for n, row in sections["ACTORS"]
    ]
    found = list(_edges(sections, arcs, source))
    edges = [edge for edge, _ in found]
    vertices = [row for name in _VERTICES for _, row in sections[name]]
    actors = [row[0] for row in vertices] + [end for e in edges for end in (e.source, e.target)]
    listed = {node.id for node in nodes}
    nodes += [Node(None, actor, None, {}) for actor in dict.fromkeys(actors) if actor not in listed]
    layers = Layers.labelled(
        [pair[0] for _, pair in found],
        [pair[1] for _, pair in found],
        [pair[0] for pair in arcs] + [row[1] for row in vertices if row[1:]],
    )
    return replace(from_records(nodes, edges, reading, source), layers=layers)


def _sections(source: Source) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = defaultdict(list)
    current = "EDGES"
    separator = max(",;\t", key=source.text.count)
    for number, raw in source.numbered():
        line = raw.strip()
        if heading := _HEADING.fullmatch(line):
            current, line = heading[1].upper(), heading[2].strip(" ,;")
        elif line.startswith("#") and separator not in line:
            raise source.error(f"multinet's format has no section {shown(line)}", number)
        if line and not line.startswith("--") and any(row := cells(line, separator)):
            while not row[-1]:  # a spreadsheet makes all rows equally long
                row.pop()
            sections[current].append((number, row))
    return sections


def _directions(rows: list[Row], source: Source) -> dict[_Pair, bool]:
    """Whether the edges within each declared layer, or between two, are arcs."""
    arcs: dict[_Pair, bool] = {}
    for line, row in rows:
        words = [word.upper() for word in row]
        place = next((k for k in (1, 2) if words[k : k + 1] in (["DIRECTED"], ["UNDIRECTED"])), 0)
        if not place:
            raise source.error("expected a layer, and DIRECTED or UNDIRECTED", line)
        arcs[row[0], row[place - 1]] = words[place] == "DIRECTED"
    return arcs


def _declared(rows: list[Row], source: Source) -> dict[_Pair, _Attributes]:
    """The attributes of each layer or pair of layers, and under () those that all have."""
    declared: dict[_Pair, _Attributes] = defaultdict(list)
    for line, row in rows:
        if len(row) not in (2, 3, 4):
            raise source.error("expected the name and the type of an attribute", line)
        declared[(row[0], row[-3]) if row[2:] else ()].append((row[-2], row[-1].upper()))
    return declared


def _edges(
    sections: dict[str, list[Row]], arcs: dict[_Pair, bool], source: Source
) -> Iterator[tuple[Edge, _Pair]]:
    across = any(row[0].lower() == "multilayer" for _, row in sections["TYPE"])
    declared, seen = _declared(sections["EDGE ATTRIBUTES"], source), set()
    for line, row in sections["EDGES"]:
        width = 4 if across else 3
        if len(row) < width or not all(row[:width]):
            form = "actor, layer, actor, layer" if across else "actor, actor, layer"
            raise source.error(f"expected an edge as {form}", line)
        tail, here, head, there = row[:4] if across else (row[0], row[2], row[1], row[2])
        directed = arcs.get((here, there), arcs.get((there, here), False))
        ends = [(tail, here), (head, there)]
        if (key := (*(ends if directed else sorted(ends)), *row[width:])) not in seen:
            seen.add(key)
            own = declared.get((here, there)) or declared.get((there, here), [])
            data = _data(row[width:], own + declared[()], line, source)
            yield Edge(line, tail, head, directed, data), (here, there)


def _data(values: list[str], attributes: _Attributes, line: int, source: Source) -> Data:
    if len(values) > len(attributes):
        raise source.error("the line has more values than attributes are declared", line)
    data: Data = {}
    for (name, kind), value in zip(attributes, values, strict=False):
        data[name] = value
        with suppress(ValueError):
            data[name] = _NUMBERS.get(kind, str)(value)
    return data
