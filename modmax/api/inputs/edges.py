"""Lists of edges: pairs, triples, the rows of an array, or a frame with an edge in each row."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from numbers import Real
from typing import Any

import numpy as np

from ...base.arrays import Floats, Ints
from ...formats.draft import Draft
from ...formats.names import listed, shown
from ...formats.numbers import is_whole, weights
from ...formats.options import Posing, Reading
from ...formats.origin import Origin
from ...formats.remedies import remedies
from ...formats.tables.headings import (
    end_columns,
    find,
    is_time,
    no_such,
    numbered_columns,
    offer_weights,
    paired_columns,
    usual_weight,
)
from .matrices import holds_numbers, is_unnamed
from .objects import Found, is_missing

_ORIGIN = Origin("the edges")


def from_rows(rows: Sequence[Sequence[Any]], reading: Reading, posing: Posing) -> Found:
    """Each row is two nodes, and perhaps a weight or, as networkx lists them, a dict of data."""
    if (reading.source, reading.target) != (None, None):
        raise _ORIGIN.error("they have no named columns for --source and --target to choose")
    widths = sorted({len(row) for row in rows})
    if not set(widths) <= {2, 3} or (len(widths) > 1 and not reading.unweighted):
        raise _ORIGIN.error(
            "give two nodes for each, or two nodes and a weight for each; "
            f"these have {' or '.join(map(str, widths))} items"
        )
    found = _from_ends([row[0] for row in rows], [row[1] for row in rows], posing)
    third = [row[2] for row in rows] if widths == [3] else []
    if third and all(isinstance(data, Mapping) for data in third):
        keys = list(dict.fromkeys(key for data in third for key in data))
        columns = {str(key): [data.get(key, 1) for data in third] for key in keys}
        found.draft.weight = _named_weights(columns, reading)
    elif reading.weight is not None:
        raise _ORIGIN.error("they have no attributes for --weight to choose")
    elif third and not reading.unweighted:
        found.draft.weight = _numbers(third)
    return found


def from_frame(frame: Any, reading: Reading, posing: Posing) -> Found:
    """The columns are told by the same headings as those of a file."""
    headings = list(map(str, frame.columns))
    columns = [column for _, column in frame.items()]
    chosen = reading.unweighted or (reading.source, reading.target, reading.weight) != (None,) * 3
    if len(columns) == 3 and not chosen and isinstance(frame.columns.tolist()[2], int):
        reading = replace(reading, weight=headings[2])  # unnamed, as of triples or after `stack`
    ends = _end_columns(headings, columns, reading)
    found = _from_ends(columns[ends[0]].tolist(), columns[ends[1]].tolist(), posing)
    others = {headings[k]: columns[k].tolist() for k in range(len(columns)) if k not in ends}
    found.draft.weight = _named_weights(others, reading)
    if (index := find("type", list(others))) is not None:  # as Gephi writes it
        kinds = [str(kind).lower() for kind in list(others.values())[index]]
        found.draft.directed = "directed" in kinds
        found.draft.both_ways = [kind in ("undirected", "mutual") for kind in kinds]
    return found


def _end_columns(headings: list[str], columns: list[Any], reading: Reading) -> tuple[int, int]:
    source = _chosen("--source", reading.source, headings)
    target = _chosen("--target", reading.target, headings)
    if source is None or target is None:
        usual = end_columns(headings) or numbered_columns(headings)
        if usual is None and len(paired := paired_columns(headings)) == 1:
            [usual] = paired
        usual = usual or _unnamed_ends(headings, columns, reading)
        source = usual[usual[0] == target] if source is None else source
        target = usual[usual[1] != source] if target is None else target
    if source == target:
        raise _ORIGIN.error("--source and --target must name different columns")
    return source, target


def _chosen(option: str, wanted: str | None, headings: list[str]) -> int | None:
    if wanted is None:
        return None
    if (index := find(wanted, headings)) is not None:
        return index
    if is_whole(wanted) and 1 <= int(wanted) <= len(headings):
        return int(wanted) - 1
    raise no_such(option, wanted, "column", headings, _ORIGIN)


def _unnamed_ends(headings: list[str], columns: list[Any], reading: Reading) -> tuple[int, int]:
    """The only two columns that could hold nodes: all but the weight, or all those of text."""
    weight = usual_weight(headings) if reading.weight is None else find(reading.weight, headings)
    able = [k for k in range(len(columns)) if k != weight and not is_time(headings[k])]
    if len(able) > 2:
        able = [k for k in able if columns[k].infer_objects().dtype.kind == "O"]
    if len(able) != 2 or any(map(_has_fractions, (columns[k] for k in able))):
        raise _ORIGIN.error(
            f"cannot tell which of the columns {listed(headings)} hold the nodes; pass --source "
            "and --target, or --format matrix if its rows and columns are the nodes"
        )
    return able[0], able[1]


def _has_fractions(column: Any) -> bool:
    return holds_numbers(column) and bool((column.astype(float) % 1 > 0).any())


def _named_weights(columns: dict[str, list[Any]], reading: Reading) -> Floats | None:
    if reading.unweighted:
        return None
    headings = list(columns)
    index = usual_weight(headings) if reading.weight is None else find(reading.weight, headings)
    if index is None:
        if reading.weight is not None:
            raise no_such("--weight", reading.weight, "column of weights", headings, _ORIGIN)
        offer_weights([k for k, v in columns.items() if v and type(v[0]) in (int, float)], _ORIGIN)
        return None
    if reading.weight is None:
        advice = remedies("pass --unweighted to ignore it")
        _ORIGIN.note(f"{shown(headings[index])} is the weight{advice}")
    return _numbers(columns[headings[index]])


def _numbers(values: list[Any]) -> Floats:
    if all(issubclass(kind, Real) for kind in set(map(type, values))):
        with suppress(OverflowError):
            return np.array(values, np.float64)
    return weights(["" if is_missing(value) else str(value) for value in values], None, _ORIGIN)


def _from_ends(sources: list[Any], targets: list[Any], posing: Posing) -> Found:
    """With `bipartite`, the same node in both places is two nodes, as in a file."""
    if posing.bipartite:
        (first, source), (second, target) = _numbered(sources), _numbered(targets)
        nodes, target = first + second, target + np.int32(len(first))
        sides = np.arange(len(nodes)) >= len(first)
    else:
        nodes, ends = _numbered(
            [end for pair in zip(sources, targets, strict=True) for end in pair]
        )
        source, target, sides = ends[::2], ends[1::2], None
    names = list(map(str, nodes))
    draft = Draft(names=names, source=source, target=target, sides=sides, origin=_ORIGIN.name)
    return Found(draft, nodes)


def _numbered(mentions: list[Any]) -> tuple[list[Hashable], Ints]:
    """The nodes in order of first mention, or in their own order if they are 0, 1, 2 and so on."""
    position: dict[Any, int] = defaultdict(count().__next__)
    try:
        found = np.fromiter(map(position.__getitem__, mentions), np.int32, len(mentions))
    except TypeError as error:
        raise _ORIGIN.error(f"a node must be fit to be the key of a dict: {error}") from None
    nodes = [node.item() if isinstance(node, np.generic) else node for node in position]
    if any(map(is_missing, nodes)):
        raise _ORIGIN.error("an edge needs two nodes, and one is missing")
    if all(type(node) is float and node.is_integer() for node in nodes):
        nodes = list(map(int, nodes))  # in an array, the weights made floats of them
    if all(type(node) is int for node in nodes) and is_unnamed(sorted(nodes)):
        return sorted(nodes), np.array(nodes, np.int32)[found]
    return nodes, found
