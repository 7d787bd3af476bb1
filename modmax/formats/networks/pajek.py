"""Pajek: numbered vertices, then sections of edges, arcs, lists or matrices."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...base.figures import counted
from ...problem.network import Attribute
from ..draft import Draft, Layers
from ..names import shown, without_entities
from ..numbers import is_whole, positions, weights
from ..options import Posing, Reading
from ..source import COMMENTS, Source
from ..tables.fields import Row, words
from . import infomap

_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_SYNONYMS = {"links": "edges", "edgelist": "edgeslist", "arclist": "arcslist", "nodes": "vertices"}
_PER_VERTEX = ("partition", "vector")
_IGNORED = ("network", "permutation", "cluster", "hierarchy")
# The keys that say how to draw an edge, as in "c Red".
_DRAWING = re.compile(r"[wcpsal]|ap|l[prca]|lphi|fos|font|[hak][12]|[ib]c|bw", re.IGNORECASE)
_RELATION = re.compile(r":\s*+(\d{1,18})\b\s*+(.*)")
_TITLE_LINES = 100  # *Vertices is sought this far down

_Link = tuple[int, str, str, str, bool, int]  # line, tail, head, weight, is an arc, relation


@dataclass
class _Section:
    line: int
    kind: str
    arguments: list[str]
    rows: list[Row] = field(default_factory=list)

    def relation(self) -> tuple[int, str]:
        """The number and name that follow, as in `*Arcs :2 "advice"`. Without, it is 0."""
        found = _RELATION.match(" ".join(self.arguments))
        return (int(found[1]), found[2].strip('"')) if found else (0, "")


def fits(source: Source) -> bool:
    """Whether the first section is that of a network, or vertices are counted below a title."""
    infomaps = "|".join(infomap.KINDS)
    title = rf"(?:[^\r\n]*+[\r\n]++){{0,{_TITLE_LINES}}}?[ \t]*+"
    return source.starts_with(
        rf"{COMMENTS}(?:\*[ \t]*(?:network|vertices|{infomaps})\b|{title}\*vertices[ \t]++\d)"
    )


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A vertex without a label is named by its number. A project's partitions become attributes."""
    sections = _sections(source)
    if any(section.kind in infomap.KINDS for section in sections):
        return infomap.read(
            [(s.line, s.kind, s.arguments, s.rows) for s in sections], reading, source
        )
    vertices = [section for section in sections if section.kind == "vertices"]
    if len(vertices) != 1:
        line = vertices[1].line if vertices else None
        raise source.error("expected one network, which starts with *Vertices", line)
    size, first_side = _counts(vertices[0], source)
    links = [link for section in sections for link in _links(section, size, first_side, source)]
    lines, tails, heads, values, arcs, relations = zip(*links, strict=True) if links else [()] * 6
    if timed := next((n for s in sections if s.kind in _LINKS for n in _timed(s, source)), None):
        source.note("ignored the times in brackets, so an edge counts however long it lasts", timed)
    tails, heads = (_numbers(ends, vertices[0]) for ends in (tails, heads))
    if size is None:
        numbers = [*tails, *heads, *(row[0] for _, row in vertices[0].rows)]
        size = max(map(int, filter(is_whole, numbers)), default=0)
        source.check_size(size)
    return Draft(
        names=_names(vertices[0], size, source),
        source=positions(tails, size, lines, source),
        target=positions(heads, size, lines, source),
        weight=None if reading.unweighted else weights(values, lines, source, optional=True),
        attributes=_attributes(sections, size),
        places=_places(vertices[0], size),
        directed=any(arcs),
        both_ways=np.logical_not(arcs),
        sides=np.arange(size) >= first_side if first_side else None,
        layers=_layers(sections, relations),
        is_matrix=any(section.kind == "matrix" for section in sections),
        origin=source.name,
        lines=lines,
    )


def _sections(source: Source) -> list[_Section]:
    sections: list[_Section] = []
    title = _Section(1, "", [])
    current = title
    for number, line in source.numbered():
        if "*" in line and (heading := re.match(r"\s*+\*\s*+([A-Za-z]*)(.*)", line)):
            kind = _SYNONYMS.get(heading[1].lower(), heading[1].lower())
            if kind not in ("vertices", *_LINKS, *_PER_VERTEX, *_IGNORED, *infomap.KINDS):
                current = _Section(number, "", ["*" + heading[1]]) if sections else title
                if sections:
                    source.note(f"skipped the section {shown('*' + heading[1])}", number)
            # In a project, a partition or vector repeats *Vertices before its values.
            elif kind != "vertices" or not sections or sections[-1].kind in ("network", *_LINKS):
                sections.append(current := _Section(number, kind, words(heading[2])))
        elif (row := words(line)) and not row[0].startswith(("%", "#")):
            if not current.kind and current is not title and is_whole(row[0]):
                fault = (
                    f"Pajek has no section {shown(current.arguments[0])}, and this one holds data"
                )
                raise source.error(fault, current.line)
            current.rows.append((number, row))
    if title.rows:
        source.note(f"skipped {counted(len(title.rows), 'line')} of title", title.rows[0][0])
    return sections


def _numbers(ends: Sequence[str], vertices: _Section) -> tuple[str, ...]:
    """The ends of edges as numbers. Pajek ignores a minus sign, and takes a label as well."""
    if "".join(ends).isdigit():
        return tuple(ends)
    labels = Counter(row[1] for _, row in vertices.rows if row[1:])
    number = {row[1]: row[0] for _, row in vertices.rows if row[1:] and labels[row[1]] == 1}
    return tuple(
        bare if is_whole(bare := end.removeprefix("-")) else number.get(end, end) for end in ends
    )


def _counts(vertices: _Section, source: Source) -> tuple[int | None, int]:
    """How many vertices the header claims in all, and on the first side if there are two."""
    if not all(map(is_whole, vertices.arguments[:2])):
        raise source.error("expected the number of vertices after *Vertices", vertices.line)
    if not vertices.arguments:
        return None, 0
    size, *rest = map(int, vertices.arguments[:2])
    source.check_size(size, line=vertices.line)
    if sum(rest) > size:
        raise source.error("the first side has more vertices than the network", vertices.line)
    return size, sum(rest)


def _links(section: _Section, size: int | None, first_side: int, source: Source) -> Iterator[_Link]:
    arcs, (relation, _) = section.kind.startswith("arcs"), section.relation()
    if section.kind == "matrix":
        yield from _matrix(section, size or len(section.rows), first_side, source)
    elif section.kind.endswith("list"):
        for line, (tail, *heads) in section.rows:
            yield from ((line, tail, head, "1", arcs, relation) for head in heads)
    elif section.kind in _LINKS:
        for line, fields in section.rows:
            own, row = relation, fields
            if fields[0][-1:] == ":" and is_whole(fields[0][:-1]):
                own, row = int(fields[0][:-1]), fields[1:]
            if len(row) < 2:
                raise source.error("an edge needs two vertices, and one is missing", line)
            # Where the weight would be, there may be a colour, or times as in [1-5].
            bare = len(row) < 3 or row[2][:1] == "[" or (row[3:] and _DRAWING.fullmatch(row[2]))
            yield line, row[0], row[1], "1" if bare else row[2], arcs, own


def _timed(section: _Section, source: Source) -> Iterator[int]:
    """The lines of the edges that have times."""
    if "[" in source.text:
        yield from (line for line, row in section.rows if re.fullmatch(r"\[[\d*,-]+\]", row[-1]))


def _layers(sections: list[_Section], relations: Sequence[int]) -> Layers | None:
    """The relations, in the order of their numbers. Those without a name go by that."""
    declared = [section.relation() for section in sections if section.kind in _LINKS]
    numbers = sorted({*relations, *(number for number, _ in declared if number)})
    if not any(numbers):
        return None
    named = {number: name for number, name in declared if name}
    layer = np.searchsorted(numbers, relations).astype(np.int32)
    return Layers([named.get(n, str(n)) for n in numbers], layer, layer, by_value=False)


def _matrix(section: _Section, size: int, first_side: int, source: Source) -> Iterator[_Link]:
    height, width = first_side or size, size - first_side
    entries = [(line, value) for line, row in section.rows for value in row]
    if len(entries) != height * width:
        raise source.error(f"expected {height} rows of {width} numbers below", section.line)
    values = weights([value for _, value in entries], [line for line, _ in entries], source)
    matrix = values.reshape(height, width)
    symmetric = not first_side and np.array_equal(matrix, matrix.T)
    arcs, (relation, _) = not (symmetric or first_side), section.relation()
    for row, column in np.argwhere(np.triu(matrix) if symmetric else matrix).tolist():
        line, value = entries[row * width + column]
        yield line, str(row + 1), str(first_side + column + 1), value, arcs, relation


def _names(vertices: _Section, size: int, source: Source) -> list[str]:
    names = [str(index + 1) for index in range(size)]
    lines = [line for line, _ in vertices.rows]
    found = positions([row[0] for _, row in vertices.rows], size, lines, source)
    seen = set()
    for index, (line, row) in zip(found.tolist(), vertices.rows, strict=True):
        if index in seen:
            raise source.error(f"vertex {index + 1} is listed twice; is *Edges missing?", line)
        seen.add(index)
        if len(row) > 1 and row[1]:
            names[index] = without_entities(row[1], named=False)
    return names


def _places(vertices: _Section, size: int) -> list[Sequence[Attribute]]:
    """Pajek measures downwards from the top."""
    places: list[Sequence[Attribute]] = [()] * size
    for _, row in vertices.rows:
        if len(row) > 3:
            places[int(row[0]) - 1] = row[2], f"-{row[3]}".removeprefix("--")
    return places


def _attributes(sections: list[_Section], size: int) -> dict[str, list[Attribute]]:
    return {
        " ".join(section.arguments) or section.kind: [row[0] for _, row in section.rows]
        for section in sections
        if section.kind in _PER_VERTEX and len(section.rows) == size
    }
