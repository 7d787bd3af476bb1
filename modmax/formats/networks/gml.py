"""GML: nested lists of keys and values."""

import re
from collections.abc import Iterator

from ...problem.network import Attribute
from ..draft import Draft
from ..names import shown, without_entities
from ..options import Posing, Reading
from ..origin import MAX_NESTING
from ..records import Data, Edge, Node, as_text, from_records
from ..source import COMMENTS, Source

_TOKEN = re.compile(r'\r\n?|\n|#[^\r\n]*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_PAIR = r'\w++\s++(?:"[^"]*+"|[^\s\[]++)'
_NAMING = ("label", "name")  # networkx and Gephi write the first, igraph the second

_List = list[tuple[int, str, "str | _List"]]  # line, key, and the value as it was written


def fits(source: Source) -> bool:
    """Whether a graph opens, perhaps after a few keys such as Creator."""
    return source.starts_with(rf"{COMMENTS}(?:{_PAIR}{COMMENTS}){{0,8}}?graph\s*+\[")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """A node is named by its label, else by its name, else by its id."""
    graphs = list(_lists(_parse(source), "graph"))
    if len(graphs) != 1:
        raise source.error("expected one graph [ ... ]", graphs[1][0] if graphs else None)
    graph = graphs[0][1]
    default = _data(graph).get("directed")
    nodes, edges = [], []
    for line, items in _lists(graph, "node"):
        data = _data(items)
        key = next((key for key in _NAMING if key in data), "")
        nodes.append(Node(line, as_text(data.pop("id", None)), as_text(data.pop(key, None)), data))
    for line, items in _lists(graph, "edge"):
        data = _data(items)
        tail, head = (as_text(data.pop(end, None)) for end in ("source", "target"))
        directed = str(data.pop("directed", default)).lower() in ("1", "true")  # Gephi mixes them
        edges.append(Edge(line, tail, head, directed, data))
    draft = from_records(nodes, edges, reading, source)
    if "graphics" in source.text:
        drawn = (next(_lists(items, "graphics"), (0, []))[1] for _, items in _lists(graph, "node"))
        draft.places = [(each.get("x"), each.get("y")) for each in map(_data, drawn)]
    return draft


def _parse(source: Source) -> _List:
    stack: list[_List] = [[]]
    line, key = 1, None
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        if token[0] in "\r\n#":
            line += token[0] != "#"
        elif token == '"':
            raise source.error("a quote opens here and does not close", line)
        elif key is None:
            if token == "]" and len(stack) > 1:
                stack.pop()
            elif token[0].isalpha() or token[0] == "_":
                key = token
            else:
                raise source.error(f"expected a key, not {shown(token)}", line)
        elif token == "]":
            raise source.error(f"the key {shown(key)} has no value", line)
        else:
            value: str | _List = [] if token == "[" else token
            stack[-1].append((line, key, value))
            line, key = line + token.count("\n"), None
            if isinstance(value, list):
                stack.append(value)
                if len(stack) > MAX_NESTING:
                    raise source.error(f"lists nest deeper than the limit of {MAX_NESTING}", line)
    if key is not None or len(stack) > 1:
        raise source.error("the file ends before its last ]; is it cut off?", line)
    return stack[0]


def _lists(items: _List, wanted: str) -> Iterator[tuple[int, _List]]:
    for line, key, value in items:
        if key.lower() == wanted and isinstance(value, list):
            yield line, value


def _data(items: _List) -> Data:
    """The plain values. Lists, such as graphics, are left out."""
    return {key: _value(key, token) for _, key, token in items if isinstance(token, str)}


def _value(key: str, token: str) -> Attribute:
    if token.startswith('"'):
        return without_entities(token[1:-1])
    if key in _NAMING:
        return token
    for number in (int, float):
        try:
            return number(token)
        except ValueError:
            continue
    return token
