"""Cytoscape's Simple Interaction Format: a node, a kind of interaction, and one or more nodes."""

import re
from collections.abc import Iterator
from itertools import islice

from ..draft import Draft, Layers
from ..names import shown
from ..numbers import is_missing, is_number, is_whole, weights
from ..options import Posing, Reading
from ..remedies import remedies
from ..source import Source
from ..tables.comments import is_content
from ..tables.fields import Row
from ..tables.headings import heads_columns
from ..tables.neighbours import from_neighbours, names_relations

_SAMPLE = 200  # lines that tell the format
_SIGNS = {"1": "1", "+1": "1", "+": "1", "-1": "-1", "-": "-1"}
_NEGATIVE = re.compile(r"inhib|repress|suppress|neg|down|^-(?!-*>)", re.IGNORECASE)


def fits(source: Source) -> bool:
    """Whether the second field of each line is a kind of interaction, and never a node."""
    rows = [row for _, row in islice(_rows(source), _SAMPLE)]
    if not rows or any(len(row) == 2 for row in rows) or heads_columns(rows[0]):
        return False
    full = [row for row in rows if len(row) > 1]
    kinds, nodes = {row[1] for row in full}, {n for row in rows for n in (row[0], *row[2:])}
    if source.suffix == "sif":
        return bool(kinds) and (kinds.isdisjoint(row[0] for row in rows) or kinds <= {"1", "-1"})
    if not names_relations(rows) or any(set(name) & set(',;"{') for name in kinds | nodes):
        return False
    if any(set(kind) & set("<>") for kind in kinds):
        return False  # SIF would lose an arrow's direction
    if any(map(is_number, kinds)) and (any(map(is_number, nodes)) or not _are_values(kinds)):
        return False
    if len({len(row) for row in rows}) == 1 and len(rows[0]) > 3:
        return False  # more likely columns with a weight or a time
    source.note(
        "read as SIF, in which column 2 is the kind of interaction"
        + remedies("pass --target 2 if it holds nodes")
    )
    return True


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """An interaction that is listed again counts once, but each kind between two nodes counts.

    Kinds that are numbers are weights, and others are layers.
    """
    if not {reading.weight, reading.layer} <= {None, "2"}:
        raise source.error("in SIF only column 2 can hold weights or layers")
    lists: list[Row] = []
    kinds: list[str] = []
    seen: set[tuple[str, ...]] = set()
    in_order = tuple if posing.directed or posing.bipartite else sorted
    for number, (node, *rest) in _rows(source):
        if len(rest) == 1:
            raise source.error("expected a node, a kind of interaction, and other nodes", number)
        lists.append((number, [node]))
        for other in rest[1:]:
            if (interaction := (rest[0], *in_order((node, other)))) not in seen:
                seen.add(interaction)
                lists[-1][1].append(other)
                kinds.append(rest[0])
    draft = from_neighbours(lists, posing, source)
    if not _are_weights(set(kinds), reading, posing, source):
        draft.layers = Layers.labelled(kinds)
    elif not reading.unweighted:
        values = [_SIGNS.get(kind, kind) for kind in kinds]
        draft.weight = weights(values, draft.lines, source, optional=True)
    return draft


def _are_values(kinds: set[str]) -> bool:
    """Whether they are signs or fractions. Other numbers may be times, or layers."""
    return all(map(is_number, kinds)) and not all(map(is_whole, kinds))


def _are_weights(kinds: set[str], reading: Reading, posing: Posing, source: Source) -> bool:
    if reading.weight is not None or (posing.layers and not posing.signed) or reading.layer:
        return reading.weight is not None
    if kinds <= _SIGNS.keys():
        if not posing.signed and not reading.unweighted and "-1" in map(_SIGNS.get, kinds):
            source.note("ignored the signs in column 2; pass --signed to use them")
        return posing.signed or reading.unweighted
    numbers = sum(map(is_number, kinds))
    if numbers == len(kinds) or (numbers and all(is_number(k) or is_missing(k) for k in kinds)):
        if not reading.unweighted:
            source.note("column 2 is the weight" + remedies("pass --unweighted to ignore it"))
        return True
    if posing.signed and (negative := sorted(filter(_NEGATIVE.search, kinds))):
        raise source.error(
            f"{shown(negative[0])} is a kind of interaction, and no sign; write 1 or -1 in column 2"
        )
    return False


def _rows(source: Source) -> Iterator[Row]:
    """If there is a tab anywhere, spaces belong to the names."""
    separator = "\t" if "\t" in source.text else None
    for number, line in source.numbered():
        if is_content(line) and (row := [*filter(None, map(str.strip, line.split(separator)))]):
            yield number, row
