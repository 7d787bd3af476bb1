"""Lists of edges: pairs, triples, the rows of an array, or a frame with an edge in each row."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import count, islice
from numbers import Real
from typing import Any

import numpy as np

from ...base.arrays import Floats, Ints
from ...formats.draft import PASS_LAYERS, Draft, Layers
from ...formats.names import listed
from ...formats.networks.adjlist import choice_columns, from_lists
from ...formats.numbers import weights
from ...formats.options import Posing, Reading
from ...formats.origin import Origin
from ...formats.remedies import remedies
from ...formats.tables.columns import choose_columns, completed
from ...formats.tables.contents import have_fractions
from ...formats.tables.headings import heads_columns
from ...formats.tables.table import Cells
from .matrices import is_unnamed
from .objects import Found, is_missing

_ORIGIN = Origin("the edges")


@dataclass(frozen=True)
class _Objects(Cells):
    """Columns of Python's objects, which the rules of files see as a file would hold them."""

    headings: list[str]
    values: list[list[Any]]
    origin: Origin = _ORIGIN
    is_typed = True

    @property
    def width(self) -> int:
        return len(self.values)

    def __len__(self) -> int:
        return len(self.values[0])

    def column(self, index: int, step: int = 1) -> list[str]:
        values = self.values[index][::step]
        return list(map(str if set(map(type, values)) <= {str, int} else _text, values))

    def weights(self, index: int, *, optional: bool = True) -> Floats:
        if all(issubclass(kind, Real) for kind in set(map(type, self.values[index]))):
            with suppress(OverflowError):
                return np.array(self.values[index], np.float64)
        return weights(self.column(index), None, self.origin)


def from_rows(rows: Sequence[Sequence[Any]], reading: Reading, posing: Posing) -> Found:
    """Each row is two nodes, and perhaps a weight or, as networkx lists them, a dict of data."""
    if reading.format == "adjlist":
        return _from_lists(rows, posing)
    widths = sorted({len(row) for row in rows})
    if posing.layers and len(widths) == 1 and widths[0] > 2 and not isinstance(rows[0][2], Mapping):
        return _from_cells(_Objects([], list(map(list, zip(*rows, strict=True)))), reading, posing)
    if (reading.source, reading.target) != (None, None):
        raise _ORIGIN.error("they have no named columns for --source and --target to choose")
    if not set(widths) <= {2, 3} or (len(widths) > 1 and not reading.unweighted):
        raise _ORIGIN.error(
            "give two nodes for each, or two nodes and a weight for each; "
            f"these have {' or '.join(map(str, widths))} items"
            + remedies(f"if one is a layer, {PASS_LAYERS}" if widths in ([4], [5]) else "")
        )
    ends = [row[0] for row in rows], [row[1] for row in rows]
    third = [row[2] for row in rows] if widths == [3] else []
    if third and all(isinstance(data, Mapping) for data in third):
        keys = list(dict.fromkeys(key for data in third for key in data))
        layer = (reading.layer or "layer").lower()  # networkx counts a missing weight as 1
        absent = {key: None if str(key).lower() == layer else 1 for key in keys}
        values = ([data.get(key, absent[key]) for data in third] for key in keys)
        cells = _Objects(["source", "target", *map(str, keys)], [*ends, *values])
        return _from_cells(cells, replace(reading, source="source", target="target"), posing)
    if reading.weight is not None:
        raise _ORIGIN.error("they have no attributes for --weight to choose")
    found = _from_ends(*ends, posing)
    if third and not reading.unweighted:
        found.draft.weight = _Objects([], [third]).weights(0)
    return found


def from_frame(frame: Any, reading: Reading, posing: Posing) -> Found:
    """The columns are chosen as those of a file are."""
    if frame.shape[1] < 2:
        raise _ORIGIN.error("an edge needs two nodes, and the frame has no two columns")
    values = [column.tolist() for _, column in frame.items()]
    cells = _Objects(list(map(str, frame.columns)), values)
    if reading.format == "adjlist":
        lists = zip(*(values[column] for column in choice_columns(cells)), strict=True)
        return _from_lists(list(lists), posing)
    found = _from_cells(cells, reading, posing)
    if (layers := found.draft.layers) and found.layers:
        orders = (kind.categories for kind in frame.dtypes if getattr(kind, "ordered", False))
        for order in ([_text(value) for value in categories] for categories in orders):
            if set(layers.names) <= set(order):
                found.draft.layers = _reordered(layers, order)
    return found


def _reordered(layers: Layers, order: list[str]) -> Layers:
    """In the order of an ordered Categorical of pandas."""
    names = list(filter(set(layers.names).__contains__, order))
    position = {name: index for index, name in enumerate(names)}
    place = np.array([position[name] for name in layers.names], np.int32)
    return Layers(names, place[layers.of_source], place[layers.of_target], by_value=False)


def _from_cells(cells: _Objects, reading: Reading, posing: Posing) -> Found:
    columns = choose_columns(cells, reading, posing)
    guessed = None in (reading.source, reading.target) and not heads_columns(cells.headings)
    guessed &= bool(cells.headings)
    if guessed and any(have_fractions(cells.sample(end)) for end in columns.ends):
        raise _ORIGIN.error(
            f"cannot tell which of the columns {listed(cells.headings)} hold the nodes; pass "
            "--source and --target, or --format matrix if its rows and columns are the nodes"
        )
    source, target = (cells.values[end] for end in columns.ends)
    found = _from_ends(source, target, posing)
    completed(found.draft, cells, columns, reading)
    if not posing.layers or not columns.layers or reading.window is not None:
        return found
    layers = cells.values[columns.layers[0]]
    return found._replace(layers=dict(zip(cells.column(columns.layers[0]), layers, strict=True)))


def _from_lists(rows: Sequence[Sequence[Any]], posing: Posing) -> Found:
    """Each row is a node and its neighbours, with gaps where it has fewer than others."""
    rows = [[row[0], *(node for node in row[1:] if not is_missing(node))] for row in rows if row]
    heads = {row[0]: row[0] for row in rows}  # a column with gaps has 2.0 for the node 2
    nodes, places = _numbered([heads.get(node, node) for row in rows for node in row])
    names = iter(map(str, places.tolist()))
    draft = from_lists([(0, list(islice(names, len(row)))) for row in rows], posing, _ORIGIN)
    own = [nodes[int(name)] for name in draft.names]
    return Found(replace(draft, names=list(map(str, own)), lines=None), own)


def _text(value: object) -> str:
    """A column with a gap holds whole numbers as floats. A span of time is given in seconds."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, timedelta):
        return _text(value.total_seconds())
    return "" if is_missing(value) else str(value)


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
