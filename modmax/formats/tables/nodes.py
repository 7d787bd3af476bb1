"""A table of nodes that comes with a table of edges."""

from dataclasses import replace

import numpy as np

from ...problem.network import Attribute
from ..draft import Draft
from ..names import listed, numbered, shown
from .headings import folded
from .table import Table

_IDS = ("id", "index", "nodeid", "node", "key", "name", "label")
_NAMES = ("name", "label")


def with_nodes(draft: Draft, table: Table) -> Draft:
    """The draft with the table's nodes, in its order and with its names and attributes.

    The edges refer to the first column that holds all their ends.
    """
    if not table:
        return draft
    ends, headings = set(draft.names), list(table.caption)
    top = table.head(1)[0]
    if len(headings) != len(top) or not set(map(folded, top)).isdisjoint(_IDS):
        headings = []
        if ends.isdisjoint(top) and (table.width > 1 or folded(top[0]) in _IDS):
            headings, table = top, table.below(1)
    table.origin.check_attributes(table.width, len(table))
    columns = [table.column(index) for index in range(table.width)]
    headings += [f"column {index + 1}" for index in range(len(headings), len(columns))]
    plain = list(map(folded, headings[: len(columns)]))
    likely = [plain.index(name) for name in _IDS if name in plain]
    likely += [0] if columns and 0 not in likely else []
    if headings[:1] == ["index"] == list(table.caption[:1]):  # as Netzschleuder writes it
        likely.insert(0, 0)
    keys = [index for index in likely if ends.issubset(columns[index])]
    if not keys:
        unknown = sorted(ends.difference(columns[likely[0]] if likely else ()))
        raise table.origin.error(f"the edges end at {listed(unknown)}, which this table lacks")
    key = keys[0]
    if others := [headings[k] for k in keys if columns[k] != columns[key] and headings[k]]:
        table.origin.note(
            f"the edges are taken to end at {shown(headings[key])}; "
            f"remove that column if they end at {shown(others[0])}"
        )
    ids, mentions = numbered(columns[key])
    if len(ids) < len(mentions):
        again = int(np.argmax(mentions != np.arange(len(mentions))))
        fault = f"two nodes have the id {shown(columns[key][again])}"
        raise table.origin.error(fault, table.lines[again])
    named = (
        key if plain[key] in _NAMES else next((plain.index(n) for n in _NAMES if n in plain), key)
    )
    place = numbered(ids + draft.names)[1][len(ids) :]
    attributes: dict[str, list[Attribute]] = {
        headings[index]: [value or None for value in column]
        for index, column in enumerate(columns)
        if index not in (key, named)
    }
    sides = None
    if draft.sides is not None:
        sides = np.isin(np.arange(len(ids)), place[np.asarray(draft.sides)])
    return replace(
        draft,
        names=[name or node for name, node in zip(columns[named], ids, strict=True)],
        source=place[np.asarray(draft.source)],
        target=place[np.asarray(draft.target)],
        attributes=attributes,
        sides=sides,
    )
