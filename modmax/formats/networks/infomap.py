"""Infomap's additions to Pajek's format: a network with two sides, or one in layers."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..draft import Draft, Layers
from ..names import shown
from ..numbers import is_whole, weights
from ..options import Reading
from ..source import Source
from ..tables.fields import Row

# What stands on a line of each section, before the weight, if there is one.
_FIELDS = {
    "bipartite": "node node",
    "intra": "layer node node",
    "inter": "layer node layer",
    "multilayer": "layer node layer node",
    "multiplex": "layer node layer node",
}
KINDS = (*_FIELDS, "states")

_Section = tuple[int, str, list[str], list[Row]]  # line, kind, the words after it, and the rows
_Link = tuple[int, str, str, str, str, str]  # line, tail, head, the layer of each, and weight


def read(sections: Sequence[_Section], reading: Reading, source: Source) -> Draft:
    """Ids are any whole numbers, and need not be listed. Nodes are in the order of their ids."""
    _check_sections(sections, source)
    links = [link for _, kind, _, rows in sections for link in _links(kind, rows, source)]
    lines, tails, heads, here, there, values = zip(*links, strict=True) if links else [()] * 6
    ends = np.array([[*map(int, tails)], [*map(int, heads)]], np.int64)
    labels = _labels(sections, ends, source)
    ids = np.union1d(ends, np.array(list(labels), np.int64))
    draft = Draft(
        names=[labels.get(node) or str(node) for node in ids.tolist()],
        source=np.searchsorted(ids, ends[0]),
        target=np.searchsorted(ids, ends[1]),
        weight=None if reading.unweighted else weights(values, lines, source, optional=True),
        origin=source.name,
        lines=lines,
    )
    starts = {tuple(words): line for line, kind, words, _ in sections if kind == "bipartite"}
    if not starts:
        draft.layers = Layers.labelled(here, there, may_merge=False)
    for words, line in starts.items():
        if len(starts) > 1 or len(words) != 1 or not is_whole(words[0]):
            raise source.error("expected the first id of the second side after *Bipartite", line)
        draft.sides = ids >= int(words[0])
    return draft


def _check_sections(sections: Sequence[_Section], source: Source) -> None:
    layered = any(kind in _FIELDS and kind != "bipartite" for _, kind, _, _ in sections)
    for line, kind, _, rows in sections:
        if kind == "states":
            raise source.error("Infomap's *States has no modularity; give the plain links", line)
        plain = kind not in ("vertices", *_FIELDS) or (layered and kind == "bipartite")
        if plain and rows:
            raise source.error(f"*{kind.title()} cannot stand beside Infomap's sections", line)


def _links(kind: str, rows: list[Row], source: Source) -> Iterator[_Link]:
    if kind not in _FIELDS:
        return
    roles = _FIELDS[kind].split()
    nodes, layers = ([k for k, role in enumerate(roles) if role == r] for r in ("node", "layer"))
    for line, row in rows:
        if len(row) - len(roles) not in (0, 1) or not all(map(is_whole, row[: len(roles)])):
            raise source.error(f"expected '{_FIELDS[kind]} weight' as numbers", line)
        here, there = (row[layers[0]], row[layers[-1]]) if layers else ("", "")
        if kind == "inter" and int(here) == int(there):
            raise source.error("a line of *Inter must name two layers", line)
        yield line, row[nodes[0]], row[nodes[-1]], here, there, [*row, "1"][len(roles)]


def _labels(sections: Sequence[_Section], ends: np.ndarray, source: Source) -> dict[int, str]:
    """The label of each declared id, which may be empty."""
    labels: dict[int, str] = {}
    for start, kind, words, rows in sections:
        if kind != "vertices":
            continue
        for line, (node, *rest) in rows:
            if not is_whole(node) or int(node) in labels:
                raise source.error(f"{shown(node)} is not a new vertex's number", line)
            labels[int(node)] = rest[0] if rest else ""
        size = int(words[0]) if words and is_whole(words[0]) else 0
        source.check_size(size, line=start)
        used = np.append(ends, list(labels))
        if ((used >= 1) & (used <= size)).all():  # numbered as in Pajek
            labels = dict.fromkeys(range(1, size + 1), "") | labels
    return labels
