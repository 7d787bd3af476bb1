"""Partitions of a network in coupled layers, which give each node a community in each layer."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..layers.times import readings
from ..names import listed
from ..numbers import describe_order, without_decimals
from ..source import Source
from ..tables.fields import Row
from ..tables.headings import folded, is_layer, is_time
from .json_values import looks_like_json
from .layout import Layout
from .listing import respelling, splittings
from .node_table import Wanted, with_header
from .unnamed import NUMPY_MAGIC, load_array
from .values import as_text

_COUNTED = re.compile(r"([^\W\d]*[ .]?)([01])")  # starts headings such as V1, layer_0 or 1


def copy_name(node: str, layer: str) -> str:
    """A node in a layer, as messages name it."""
    return f"{node} in {layer}"


def layered_layouts(
    source: Source, nodes: list[str], layers: list[str], wanted: Wanted
) -> Iterator[Layout]:
    """The ways to read a long table, a wide one, or a matrix of labels without names."""
    known, respelled = set(nodes), respelling(nodes)
    for rows in filter(None, _tables(source)):
        for layout, labels in (*_long(rows, wanted), *_wide(rows, layers, wanted)):
            names = respelled(layout.names)
            if (own := _matched(labels, layers)) and not known.isdisjoint(names):
                if not set(labels) <= set(layers):
                    layout = replace(layout, remark=f"took {listed(own)} as {listed(own.values())}")
                copies = list(map(copy_name, names, map(own.__getitem__, labels)))
                yield replace(layout, names=copies)
        if not wanted.column:
            yield from _unnamed(rows, nodes, layers)


def _tables(source: Source) -> Iterator[list[Row]]:
    if source.data.startswith(NUMPY_MAGIC):
        array = load_array(source)
        if array.ndim in (1, 2):
            yield _as_rows(array.reshape(len(array), -1).tolist())
    elif not source.is_zip and looks_like_json(source):
        with suppress(ValueError, RecursionError, LookupError, TypeError, AttributeError):
            yield from map(_as_rows, _json_tables(json.loads(source.text)))
    if not source.data.startswith(NUMPY_MAGIC):
        yield from map(_trimmed, filter(None, splittings(source)))


def _trimmed(rows: list[Row]) -> list[Row]:
    """Without a title above, and the empty columns that a spreadsheet leaves on the right."""
    start = next((k for k, (_, row) in enumerate(rows) if sum(map(bool, row)) > 1), 0)
    width = max(k + 1 for _, row in rows for k, cell in enumerate(row) if cell or not k)
    return [(line, row[:width]) for line, row in rows[start:]]


def _json_tables(value: Any) -> Iterator[list[list[Any]]]:
    if isinstance(value, list) and isinstance(value[0], dict):
        yield [list(value[0]), *([record[key] for key in value[0]] for record in value)]
    elif isinstance(value, list):
        yield [row if isinstance(row, list) else [row] for row in value]
    elif isinstance(network := value.get("network"), dict):
        copies = ((node, layer) for layer in network["layers"] for node in network["nodes"])
        groups = value["partitions"][0]["membership"]
        yield [[*copy, group] for copy, group in zip(copies, groups, strict=True)]
    elif all(isinstance(inner, dict) for inner in value.values()):
        yield [[key, *item] for key, inner in value.items() for item in inner.items()]
    else:
        yield [[key, *inner] for key, inner in value.items()]


def _as_rows(table: list[list[Any]]) -> list[Row]:
    return [(0, [c if isinstance(c, str) else as_text(c) for c in row]) for row in table if row]


def _long(rows: list[Row], wanted: Wanted) -> Iterator[tuple[Layout, list[str]]]:
    """A row for each node in each layer."""
    header, body = rows[0][1], rows[1:]
    if body and len(body[0][1]) == len(header) + 1:
        header = ["", *header]  # R's write.table has no heading for the row names
    if any(len(row) < 3 for _, row in body):
        return
    for column, heading in enumerate(header if body else ()):
        if is_layer(heading) or is_time(heading) or folded(heading) in ("slice", "window", "wave"):
            rest = [(line, row[:column] + row[column + 1 :]) for line, row in body]
            labels = ["".join(row[column : column + 1]) for _, row in body]
            others = header[:column] + header[column + 1 :]
            yield from ((layout, labels) for layout in with_header(others, rest, wanted))
    if not wanted.column and all(len(row) == 3 for _, row in rows):
        for part in (rows, body):
            for name, layer in ((0, 1), (1, 0)):
                yield Layout.of(part, name, 2), [row[layer] for _, row in part]


def _wide(rows: list[Row], layers: list[str], wanted: Wanted) -> Iterator[tuple[Layout, list[str]]]:
    """A row for each node and a column for each layer, or the other way round."""
    top, count = rows[0][1], len(layers)
    if wanted.column or any(len(row) != len(rows[-1][1]) for _, row in rows[1:]):
        return
    width, headings = len(rows[-1][1]), top[-count:]
    headings = [h.removeprefix("layer ") if h == "layer name" else h for h in headings]
    tables = [(rows[1:], headings)] if count < width <= count + 2 >= len(top) >= count else []
    tables += [(rows, layers)] if width == count + 1 == len(top) else []
    for body, labels in tables:
        name = width - count - 1  # after any numbers of rows
        cells = [(n, [row[name], cell]) for n, row in body for cell in row[name + 1 :]]
        yield Layout.of(cells, 0, 1), labels * len(body)
    if len(rows) == count + 1 and len(top) == width > 1:
        cells = [(n, [*pair]) for n, row in rows[1:] for pair in zip(top[1:], row[1:], strict=True)]
        yield Layout.of(cells, 0, 1), [row[0] for _, row in rows[1:] for _ in top[1:]]


def _matched(labels: list[str], layers: list[str]) -> dict[str, str]:
    """The layer of each label: by its name, as the same number or date, or else by its place."""
    own = list(dict.fromkeys(labels))
    if set(own) <= set(layers):
        return dict(zip(own, own, strict=True))
    if len(own) == len(layers):
        for times in readings(own + layers)[:1]:
            by_time = dict(zip(times[len(own) :], layers, strict=True))
            if set(times[: len(own)]) == set(by_time):
                return {label: by_time[time] for label, time in zip(own, times, strict=False)}
        plain = list(map(without_decimals, own))
        for start in filter(None, map(_COUNTED.fullmatch, sorted(plain))):
            place = {f"{start[1]}{k}": layer for k, layer in enumerate(layers, int(start[2]))}
            if set(plain) == set(place):
                return dict(zip(own, map(place.__getitem__, plain), strict=True))
    return {} if set(own).isdisjoint(layers) else dict(zip(own, own, strict=True))


def _unnamed(rows: list[Row], nodes: list[str], layers: list[str]) -> Iterator[Layout]:
    """Labels alone: with a row for each layer or, as GenLouvain has them, a column."""
    size, count, table = len(nodes), len(layers), [row for _, row in rows]
    shape = len(table), *set(map(len, table))
    if shape not in ((count, size), (size, count), (count * size, 1), (1, count * size)):
        return
    groups = [cell for row in table for cell in row]
    if count == 1 or not all(without_decimals(g).lstrip("-").isdigit() for g in set(groups)):
        return
    if shape == (size, count) and len({row[0] for row in table}) == size:
        return  # the first column names or numbers the nodes
    if shape == (size, count):
        groups = [cell for column in zip(*table, strict=True) for cell in column]
    doubt = "its rows may be nodes or layers; put the nodes' names in a first column"
    yield Layout(
        [copy_name(node, layer) for layer in layers for node in nodes],
        groups,
        [0] * len(groups),
        f"it holds no names, so each layer is taken in {describe_order(nodes)}",
        doubt if size == count and 1 not in shape else None,
    )
