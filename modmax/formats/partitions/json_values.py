"""Partitions in JSON: as Python, pandas, CDlib and Infomap dump them, and modmax's documents."""

import json
from collections.abc import Iterator
from typing import Any

from ..source import Source
from .infomap import top_modules
from .layout import Layout
from .node_table import Wanted, with_header
from .unnamed import by_row_number, in_order
from .values import as_text

_WRAPPERS = ("communities", "membership", "partition", "clusters", "labels", "nodes")
_MAX_KEYS = 200  # of a record; with any number, one long record among short ones makes a vast table


class _Object(dict[str, Any]):
    """A JSON object that also keeps the keys that it repeats, which would else be lost."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.pairs = pairs


def looks_like_json(source: Source) -> bool:
    """Whether the text starts as an object or an array does."""
    return source.starts_with(r"\s*[\[{]")


def json_layouts(source: Source, nodes: list[str], wanted: Wanted) -> list[Layout] | None:
    """The ways to read the file, or None if it is not JSON."""
    try:
        value = json.loads(source.text, object_pairs_hook=_Object)
    except (ValueError, RecursionError):
        return None
    inner = [value[key] for key in _WRAPPERS if isinstance(value, dict) and key in value]
    try:
        layouts = [layout for each in (*inner, value) for layout in _layouts(each, nodes, wanted)]
    except (LookupError, TypeError):  # it began like a document or like Infomap's, but is neither
        layouts = []
    if not layouts:
        raise source.error(
            "this JSON holds no partition; give an object from name to community, "
            "or an array of names for each community"
        )
    return layouts


def _layouts(value: Any, nodes: list[str], wanted: Wanted) -> Iterator[Layout]:
    if not value:
        return
    if isinstance(value, list):
        yield from _of_array(value, nodes, wanted)
    elif isinstance(value, _Object) and isinstance(value.get("network"), dict):
        names, best = value["network"]["nodes"], value["partitions"][0]["membership"]
        yield Layout.of([(0, _texts(pair)) for pair in zip(names, best, strict=False)], 0, 1)
    elif isinstance(value, _Object):
        yield from _of_object(value, nodes, wanted)


def _of_array(items: list[Any], nodes: list[str], wanted: Wanted) -> Iterator[Layout]:
    if _plain(items):
        yield in_order(_texts(items), [0] * len(items), nodes)
    elif all(isinstance(item, list) and _plain(item) for item in items):
        rows = [(0, _texts(item)) for item in items]
        yield Layout.of_members(rows)
        if all(len(item) == 2 for item in items):
            yield Layout.of(rows, 0, 1)
    elif all(isinstance(item, dict) for item in items):
        if {"path", "flow"} <= items[0].keys():
            paths = ([":".join(_texts(i["path"])), i.get("name"), i["id"]] for i in items)
            yield from top_modules([(0, _texts(path)) for path in paths])
        else:
            yield from _of_records(items, wanted)


def _of_object(value: _Object, nodes: list[str], wanted: Wanted) -> Iterator[Layout]:
    items = [item for _, item in value.pairs]
    if _plain(items):
        yield (layout := Layout.of([(0, _texts(pair)) for pair in value.pairs], 0, 1))
        yield from by_row_number(layout, nodes)
    elif all(isinstance(item, list) and _plain(item) for item in items):
        members = [(0, _texts([name, group])) for group, names in value.pairs for name in names]
        yield Layout.of(members, 0, 1)
    elif all(isinstance(item, dict) for item in items):
        # A frame of pandas, with its rows outermost or its columns.
        yield from _of_records([{"": name, **row} for name, row in value.pairs], wanted)
        if len(items[0]) == len(nodes) and all(item.keys() == items[0].keys() for item in items):
            rows = [{"": name, **{key: value[key][name] for key in value}} for name in items[0]]
            yield from _of_records(rows, wanted)


def _of_records(records: list[dict[str, Any]], wanted: Wanted) -> Iterator[Layout]:
    header = [key for key, cell in records[0].items() if _plain([cell])][:_MAX_KEYS]
    body = [(0, _texts([record.get(key) for key in header])) for record in records]
    yield from with_header(header, body, wanted)


def _plain(items: list[Any]) -> bool:
    return not any(isinstance(item, list | dict) for item in items)


def _texts(items: list[Any] | tuple[Any, ...]) -> list[str]:
    return [item if isinstance(item, str) else as_text(item) for item in items]
