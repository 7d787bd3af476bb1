"""One network from several, each of which is a layer."""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np

from ...base.arrays import Ints
from ...base.figures import counted
from ...problem.network import Attribute
from ..draft import Draft, Layers
from ..names import listed
from ..options import Posing
from ..origin import Origin

_Key = tuple[Hashable, bool, int]  # a node, its side, and how many so named come before it there


def stacked(
    drafts: Sequence[Draft],
    names: Sequence[str],
    posing: Posing,
    origin: Origin,
    nodes: Sequence[Sequence[Hashable]] | None = None,
    *,
    by_value: bool = False,
) -> tuple[Draft, list[Hashable]]:
    """The drafts as layers with these names, and the nodes of all in order of first mention.

    Nodes are matched by name, or by what `nodes` lists for each draft. The layers keep their order,
    unless `by_value` lets numbers and dates among their names give it.
    """
    if not drafts:
        raise origin.error("there are no layers")
    _check(drafts, origin)
    position: dict[_Key, int] = {}
    places = []
    for draft, own in zip(drafts, nodes or [draft.names for draft in drafts], strict=True):
        keys = _keys(draft, own, posing)
        places.append(np.array([position.setdefault(k, len(position)) for k in keys], np.int32))
    _note_absent(places, list(position), origin)
    sources, targets, weights = zip(*(draft.columns() for draft in drafts), strict=True)
    layer = np.repeat(np.arange(len(drafts), dtype=np.int32), list(map(len, sources)))
    directed = any(draft.directed for draft in drafts)
    both_ways = []
    lines: list[int] = []
    for draft, source in zip(drafts, sources, strict=True):
        among_arcs = directed and not draft.directed and not posing.directed
        both_ways.append(np.broadcast_to(among_arcs or draft.both_ways, source.shape))
        lines += [0] * len(source) if draft.lines is None else draft.lines
    united = Draft(
        names=[str(node) for node, _, _ in position],
        source=np.concatenate([place[ends] for place, ends in zip(places, sources, strict=True)]),
        target=np.concatenate([place[ends] for place, ends in zip(places, targets, strict=True)]),
        weight=np.concatenate(weights),
        attributes=_attributes(drafts, places, len(position), origin),
        directed=directed,
        both_ways=np.concatenate(both_ways),
        sides=[side for _, side, _ in position] if posing.bipartite else None,
        layers=Layers(list(names), layer, layer, by_value, origins=[d.origin for d in drafts]),
        is_matrix=any(draft.is_matrix for draft in drafts),
        origin=origin.name,
        lines=lines,
    )
    return united, [node for node, _, _ in position]


def _check(drafts: Sequence[Draft], origin: Origin) -> None:
    origin.check_size(0, sum(np.size(draft.source) for draft in drafts))
    for draft in drafts:
        if draft.layers and len(draft.layers.names) > 1:
            raise draft.error("it has layers of its own, and so cannot be one of several")
    sizes = {_shape(draft) for draft in drafts if draft.is_matrix and _only_counts(draft.names)}
    if len(sizes) > 1:
        raise origin.error(
            "the matrices differ in size, and have no labels by which to match their nodes; "
            "give each a row and a column for every node"
        )


def _shape(draft: Draft) -> tuple[int, int]:
    return len(draft.names), 0 if draft.sides is None else int(np.count_nonzero(draft.sides))


def _only_counts(names: list[str]) -> bool:
    first = int(names[:1] == ["1"])
    return all(name == str(number) for number, name in enumerate(names, first))


def _keys(draft: Draft, nodes: Sequence[Hashable], posing: Posing) -> list[_Key]:
    sides = draft.second_side().tolist() if posing.bipartite and nodes else [False] * len(nodes)
    keys: list[_Key] = []
    seen: dict[tuple[Hashable, bool], int] = {}
    for key in zip(nodes, sides, strict=True):
        seen[key] = seen.get(key, 0) + 1
        keys.append((*key, seen[key] - 1))
    return keys


def _note_absent(places: list[Ints], keys: list[_Key], origin: Origin) -> None:
    """Nodes that the layers name differently would otherwise double without a word."""
    filled = [place for place in places if len(place)]
    present = Counter(node for place in filled for node in place.tolist())
    if absent := [str(keys[node][0]) for node, count in present.items() if count < len(filled)]:
        origin.note(
            f"some layers lack {counted(len(absent), 'node')} of the {len(keys):,}, which have no "
            f"edges there: {listed(absent)}"
        )


def _attributes(
    drafts: Sequence[Draft], places: list[Ints], size: int, origin: Origin
) -> dict[str, list[Attribute]]:
    """Each node has the value of the first layer that gives it one."""
    keys = dict.fromkeys(key for draft in drafts for key in draft.attributes)
    origin.check_attributes(len(keys), size)
    columns: dict[str, list[Attribute]] = {key: [None] * size for key in keys}
    for draft, place in zip(drafts, places, strict=True):
        for key, values in draft.attributes.items():
            for node, value in zip(place.tolist(), values, strict=True):
                if columns[key][node] is None:
                    columns[key][node] = value
    return columns
