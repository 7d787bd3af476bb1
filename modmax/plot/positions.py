"""The places of the nodes as the user has them: a table, node attributes, or Python's objects."""

import os
import re
import warnings
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.figures import counted
from ..formats.names import listed, shown
from ..formats.numbers import is_number, is_word, numbers_out_of_order
from ..formats.options import Posing, Reading
from ..formats.origin import Origin, notes_on_success
from ..formats.partitions.listing import splittings
from ..formats.sniff import reader
from ..formats.source import Source
from ..problem.network import Network

# The headings that say which column runs across and which up.
_AXES = (
    ("x", "y"),
    *((across, "lat") for across in ("lon", "long", "lng")),
    ("longitude", "latitude"),
)
_DRAWINGS = ("gml", "gexf", "graphml", "pajek")
_LARGEST = 1e100  # matplotlib's scales overflow not far beyond
_OPTION = Origin("--positions")


@notes_on_success()
def read_positions(
    given: Any, network: Network, nodes: Sequence[Hashable] = (), encoding: str | None = None
) -> Floats:
    """Two coordinates for each node. `nodes` are the caller's own objects for them, if any."""
    if isinstance(given, str | os.PathLike):
        return _from_text(os.fspath(given), network, encoding)
    name_of = dict(zip(nodes, network.nodes, strict=False))
    if hasattr(given, "columns") and hasattr(given, "index"):
        return _from_frame(given, network.nodes, name_of)
    if isinstance(given, Mapping) or hasattr(given, "iloc"):
        places = {name_of.get(node, str(node)): place for node, place in given.items()}
        _require_all(list(places), network.nodes, _OPTION)
        return _numbers([places[name] for name in network.nodes], network.nodes, _OPTION)
    return _in_order(getattr(given, "coords", given), network.nodes, _OPTION)  # igraph's Layout


def _from_text(spec: str, network: Network, encoding: str | None) -> Floats:
    """Read FILE or FILE:X,Y; or the attributes X,Y, or one that holds both."""
    file, _, columns = spec.rpartition(":")
    if spec == "-" or os.path.lexists(spec):
        return _from_file(Source.open(spec, encoding), network.nodes, [])
    if file and (file == "-" or os.path.lexists(file)):
        return _from_file(Source.open(file, encoding), network.nodes, columns.split(","))
    attributes = network.attributes
    if spec in attributes:
        rows: Any = [re.findall(r"[^\s,;()\[\]!]+", str(value)) for value in attributes[spec]]
    elif set(spec.split(",")) <= attributes.keys():
        rows = list(zip(*(attributes[name] for name in spec.split(",")), strict=True))
    else:
        raise _OPTION.error(
            f"{shown(spec)} is neither a file nor two node attributes, as in x,y; "
            f"the nodes have {listed(attributes) or 'no attributes'}"
        )
    return _numbers(rows, network.nodes, _OPTION)


def _from_file(source: Source, names: list[str], wanted: list[str]) -> Floats:
    """Of the ways to split the file, take the first in which a column has most of the names."""
    if not (wanted or source.is_zip) and (drawn := _from_drawing(source, names)) is not None:
        return drawn
    tables = list(_tables(source))
    if not tables:
        raise source.error("it has no rows of coordinates; give a name, x and y for each node")
    known = set(names)
    header, rows = max(tables, key=lambda table: _naming(table[0], table[1], known)[1])
    return _from_table(header, rows, names, wanted, source)


def _from_drawing(source: Source, names: list[str]) -> Floats | None:
    """Where a network's file draws the nodes, if this is such a file."""
    format = next((name for name in _DRAWINGS if reader(name).fits(source)), None)
    if format is None:
        return None
    with warnings.catch_warnings(action="ignore"):  # they are about its edges
        draft = reader(format).read(source, Reading(unweighted=True), Posing())
    pairs = zip(draft.names, draft.places, strict=False)
    if "x" in draft.attributes and "y" in draft.attributes and not any(map(any, draft.places)):
        pairs = zip(
            draft.names, zip(draft.attributes["x"], draft.attributes["y"], strict=True), strict=True
        )
    drawn = [(name, place) for name, place in pairs if place and None not in place]
    _require_all([name for name, _ in drawn], names, source)
    return _numbers(list(map(dict(drawn).get, names)), names, source)


def _tables(source: Source) -> Iterator[tuple[list[str], list[list[str]]]]:
    """The header, which may be empty, and the rows, under each way to split a file."""
    for numbered in filter(None, splittings(source)):
        top, *rows = (row for _, row in numbered)
        last = rows[-1] if rows else top
        if len(last) < 2 or any(len(row) != len(last) for row in rows):
            continue
        if len(top) == len(last) - 1:  # R has no heading for its row names
            yield ["", *top], rows
        elif len(top) == len(last):
            # pandas heads the columns of an array with their numbers.
            counts = rows and top == ["", *map(str, range(len(top) - 1))]
            words = any(is_word(a) and is_number(b) for a, b in zip(top, last, strict=True))
            yield (top, rows) if counts or words else ([], [top, *rows])


def _from_frame(frame: Any, names: list[str], name_of: dict[Hashable, str]) -> Floats:
    """The index names the nodes, unless a column does, or it only counts the rows."""
    header, rows = list(map(str, frame.columns)), frame.to_numpy(object).tolist()
    if not rows:
        raise _OPTION.error("the frame is empty")
    keys = [name_of.get(key, str(key)) for key in frame.index]
    counts = list(frame.index) == list(range(len(frame))) and set(keys) != set(names)
    if not counts and _naming(header, rows, set(names))[1] < len(names):
        header, rows = ["", *header], [[key, *row] for key, row in zip(keys, rows, strict=True)]
    return _from_table(header, rows, names, [], _OPTION)


def _naming(header: list[str], rows: list[list[Any]], known: set[str]) -> tuple[int, int]:
    """The column that names the most nodes, and how many. Two columns are just coordinates."""
    width = len(header or rows[0])
    coordinates = {heading for pair in _AXES for heading in pair}
    columns = [
        k for k in range(width * (width > 2)) if not header or header[k].lower() not in coordinates
    ]
    found = [(k, len(known & {str(row[k]) for row in rows})) for k in columns]
    return max(found, key=lambda each: each[1], default=(0, 0))


def _from_table(
    header: list[str], rows: list[list[Any]], names: list[str], wanted: list[str], origin: Origin
) -> Floats:
    naming, found = _naming(header, rows, set(names))
    width, first = len(header or rows[0]), [str(row[0]) for row in rows]
    named = width > 2 and (found > 0 or any(map(is_word, first)))
    if not named and width > 2 and all(map(str.isdecimal, first)):
        named = True  # whole numbers that are no nodes' names would pass for coordinates
    spare = [k for k in range(width) if not named or k != naming]
    columns = _coordinates(header, rows, spare, wanted, origin)
    if not named:
        return _in_order([[row[k] for k in columns] for row in rows], names, origin)
    _require_all([str(row[naming]) for row in rows], names, origin)
    places = {str(row[naming]): [row[k] for k in columns] for row in rows}
    return _numbers([places[name] for name in names], names, origin)


def _coordinates(
    header: list[str], rows: list[list[Any]], spare: list[int], wanted: list[str], origin: Origin
) -> list[int]:
    """The two columns that were asked for, or have telling headings, or are the only numbers."""
    if wanted:
        if len(wanted) != 2 or not set(wanted) <= set(header):
            raise origin.error(
                f"give FILE:X,Y with two of its headings: {listed(header) or 'none'}"
            )
        return list(map(header.index, wanted))
    plain = [heading.lower() for heading in header]
    numeric = [k for k in spare if any(is_number(str(row[k])) for row in rows[:20])]
    chosen = next(([*map(plain.index, pair)] for pair in _AXES if set(pair) <= set(plain)), numeric)
    if len(chosen) < 2:
        raise origin.error("it needs two columns of coordinates beside the names")
    if header and len(chosen) > 2:
        raise origin.error(
            f"any two of {listed([header[k] for k in chosen])} could be the coordinates; "
            "call them x and y, or choose with FILE:X,Y"
        )
    if header and len(numeric) > 2:
        origin.note(f"drew {shown(header[chosen[0]])} across and {shown(header[chosen[1]])} up")
        return chosen[:2]
    return chosen


def _require_all(given: list[str], names: list[str], origin: Origin) -> None:
    """Every node needs one place. Places of other names do no harm: an atlas may have more."""
    mentions = Counter(given)
    if absent := [name for name in names if name not in mentions]:
        raise origin.error(f"no position for {counted(len(absent), 'node')}: {listed(absent)}")
    if repeated := [name for name in names if mentions[name] > 1]:
        raise origin.error(f"several positions for {listed(repeated)}")


def _in_order(rows: Any, names: list[str], origin: Origin) -> Floats:
    try:
        rows = list(rows)
    except TypeError:
        forms = "a dict from node to (x, y), a frame, an array with a row for each node, or a path"
        raise origin.error(f"give {forms}, not {type(rows).__name__}") from None
    if len(rows) != len(names):
        raise origin.error(
            f"there are {counted(len(rows), 'row')} for {counted(len(names), 'node')}"
        )
    if numbers_out_of_order(names) or origin is not _OPTION:
        origin.note(f"no row has a name, so they are taken in the order {listed(names)}")
    return _numbers(rows, names, origin)


def _numbers(rows: list[Any], names: list[str], origin: Origin) -> Floats:
    """The first two coordinates in each row."""
    places, most = np.empty((len(names), 2)), 2
    for index, row in enumerate(rows):
        try:
            x, y, *more = (_number(value) for value in ([] if isinstance(row, str) else row))
        except (TypeError, ValueError, OverflowError):
            x = y = np.nan
        if not (abs(x) < _LARGEST and abs(y) < _LARGEST):
            raise origin.error(f"the position of {shown(names[index])} is not two finite numbers")
        places[index], most = (x, y), max(most, 2 + len(more))
    if most > 2:
        origin.note(f"drew the first two of {most} coordinates")
    return places


def _number(value: Any) -> float:
    """A coordinate has no thousands, so a comma in it marks the decimals."""
    return float(value.replace(",", ".").replace("−", "-") if isinstance(value, str) else value)
