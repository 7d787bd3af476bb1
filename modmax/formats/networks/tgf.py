"""The Trivial Graph Format: a line for each node, a line `#`, then a line for each edge."""

import re
from itertools import takewhile

from ..draft import Draft
from ..numbers import is_number
from ..options import Posing, Reading
from ..records import Edge, Node, from_records
from ..source import Source

_FEWEST = 5  # lines that start 1, 2, 3, ... before that is more than chance
_DIVIDER = re.compile(r"[\r\n]#[ \t]*+[\r\n]\s*+([^\s#]\S*+)[ \t]++(\S++)")


def fits(source: Source) -> bool:
    """Whether the lines above a lone # declare the ends of the edge below it."""
    if "#" not in source.text or not (first_edge := _DIVIDER.search(source.text)):
        return False
    if source.suffix == "tgf":
        return True
    labels: dict[str, str] = {}
    for _, line in takewhile(lambda pair: pair[1].strip() != "#", source.numbered()):
        if fields := line.split():
            if fields[0] in labels or fields[0].startswith(("#", "%")):
                return False
            labels[fields[0]] = fields[1] if fields[1:] else fields[0]
    # In a list of edges, the second field would often be another line's first.
    linked = sum(label != node and label in labels for node, label in labels.items())
    if not labels.keys() >= set(first_edge.groups()):
        return False
    if 2 * linked < len(labels) - 1:
        return True
    if len(labels) >= _FEWEST and labels.keys() == {str(n + 1) for n in range(len(labels))}:
        raise source.error(
            "the lines above the lone # may be nodes with numbers as labels, or edges; "
            "pass --format tgf, or --format edgelist"
        )
    return False


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A node is named by its label, else its id. Labels of edges are weights if all are numbers."""
    nodes, edges, divided = [], [], False
    for number, line in source.numbered():
        fields = line.strip().split(maxsplit=1 + divided)
        if fields == ["#"]:
            divided = True
        elif fields and not divided:
            nodes.append(Node(number, fields[0], fields[-1], {}))
        elif fields:
            tail, head, label = [*fields, None, None][:3]
            edges.append(Edge(number, tail, head, False, {"weight": label} if label else {}))
    if not divided:
        raise source.error("TGF has a line with only # between the nodes and the edges")
    if not all(is_number(str(label)) for edge in edges for label in edge.data.values()):
        source.note("ignored the labels of the edges, which are not all numbers")
        for edge in edges:
            edge.data.clear()
    return from_records(nodes, edges, reading, source)
