"""METIS: a header with the counts, then a line of neighbours for each node."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.errors import InputError
from ..draft import Draft
from ..numbers import is_whole, positions, weights
from ..options import Posing, Reading
from ..source import Source


@dataclass(frozen=True)
class _Header:
    line: int
    nodes: int
    edges: int
    skipped: int  # the sizes and weights of a node, which come before its neighbours
    stride: int  # 2 if a weight follows each neighbour


def fits(source: Source) -> bool:
    """Whether the first line counts the rest. A file name can only add to the evidence."""
    header = _header(source)
    named = source.suffix in ("graph", "metis")
    if header is None or (source.line_count <= header.nodes and not named):
        return False
    widths = [len(fields) for _, fields in islice(_rows(source), header.nodes + 2)]
    ragged = len(set(widths) - {0}) > 1  # as no edge list is
    fields = header.nodes * header.skipped + 2 * header.edges * header.stride
    counted = sum(widths[1:]) == fields and not any(widths[header.nodes + 1 :])
    if named:
        if ragged or counted or len(widths) - 1 in (0, header.nodes):
            return True
        source.note("read as an edge list, since the first line does not count the rest")
        return False
    if not (counted and header.edges):
        return False
    if not ragged:
        try:
            _draft(source, header)
        except InputError:
            return False
        source.note(
            "read as METIS, since the first line counts the rest; else pass --format edgelist"
        )
    return True


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Nodes are named by their numbers, from 1."""
    header = _header(source)
    if header is None:
        raise source.error("METIS starts with the counts of nodes and edges, and this does not")
    return _draft(source, header)


def _draft(source: Source, header: _Header) -> Draft:
    source.check_size(header.nodes, header.edges, header.line)
    entries: list[str] = []
    lines: list[int] = []
    degrees = []
    for line, fields in islice(_rows(source), 1, None):
        if len(lines) < header.nodes:
            degree, extra = divmod(len(fields) - header.skipped, header.stride)
            if extra or degree < 0:
                raise source.error("a weight that the header promises is missing", line)
            entries += fields[header.skipped :]
            lines.append(line)
            degrees.append(degree)
        elif fields:
            raise source.error(f"more lines than the header's {header.nodes} nodes", line)
    tail = np.repeat(np.arange(len(lines), dtype=np.int32), degrees)
    at = np.repeat(lines, degrees)
    head = positions(entries[:: header.stride], header.nodes, at.tolist(), source)
    weight = weights(entries[1::2], at.tolist(), source) if header.stride == 2 else np.ones(len(at))
    once = tail <= head
    # Some writers count a loop as an edge, and some as half of one.
    if header.edges not in ((len(tail) + (tail == head).sum()) / 2, len(tail) / 2):
        raise source.error(
            f"the header promises {header.edges} edges, but the lines hold {len(tail) / 2:.12g}; "
            "is the file cut off?",
            header.line,
        )
    if lone := _unanswered(tail, head, weight):
        line = lines[lone[0]]
        raise source.error(f"node {lone[1] + 1} does not list this node back, weight and all", line)
    return Draft(
        names=[str(node + 1) for node in range(header.nodes)],
        source=tail[once],
        target=head[once],
        weight=weight[once],
        both_ways=True,
        origin=source.name,
        lines=at[once].tolist(),
    )


def _unanswered(tail: Ints, head: Ints, weight: Floats) -> tuple[int, int] | None:
    """An arc that lacks its reverse, if there is one."""
    forth, back = np.lexsort((weight, head, tail)), np.lexsort((weight, tail, head))
    differ = (tail[forth] != head[back]) | (head[forth] != tail[back])
    differ |= ~np.isclose(weight[forth], weight[back], atol=0, equal_nan=True)
    if not differ.any():
        return None
    one, other = forth[differ.argmax()], back[differ.argmax()]
    arc = one if (tail[one], head[one]) <= (head[other], tail[other]) else other
    return int(tail[arc]), int(head[arc])


def _rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    """The header and all that follows, without comments. An empty line is a node."""
    started = False
    for number, line in source.numbered():
        if not line.lstrip().startswith(("%", "#")) and (started := started or not line.isspace()):
            yield number, line.split()


def _header(source: Source) -> _Header | None:
    line, fields = next(_rows(source), (0, []))
    if not 2 <= len(fields) <= 4 or not all(map(is_whole, fields)):
        return None
    flags = fields[2].zfill(3) if len(fields) > 2 else "000"
    if not re.fullmatch("[01]{3}", flags):
        return None
    has_sizes, has_node_weights, has_edge_weights = map(int, flags)
    skipped = has_sizes + has_node_weights * (int(fields[3]) if len(fields) > 3 else 1)
    return _Header(line, int(fields[0]), int(fields[1]), skipped, 1 + has_edge_weights)
