"""Cytoscape's Simple Interaction Format: a node, a kind of interaction, and one or more nodes."""

from collections.abc import Iterator
from itertools import islice

from ..draft import Draft
from ..numbers import is_number
from ..options import Posing, Reading
from ..remedies import remedies
from ..source import Source
from ..tables.comments import is_content
from ..tables.fields import Row
from ..tables.headings import heads_columns
from ..tables.neighbours import from_neighbours, names_relations

_SAMPLE = 200  # lines that tell the format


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
    if any(set(kind) & set("<>") or is_number(kind) for kind in kinds):
        return False  # SIF would lose an arrow's direction, or a weight
    if len({len(row) for row in rows}) == 1 and len(rows[0]) > 3:
        return False  # more likely columns with a weight or a time
    source.note(
        "read as SIF, in which column 2 is the kind of interaction"
        + remedies("pass --target 2 if it holds nodes")
    )
    return True


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """An interaction that is listed again counts once, but each kind between two nodes counts."""
    lists: list[Row] = []
    seen: set[tuple[str, str, str]] = set()
    for number, (node, *rest) in _rows(source):
        if len(rest) == 1:
            raise source.error("expected a node, a kind of interaction, and other nodes", number)
        others = [other for other in dict.fromkeys(rest[1:]) if (node, rest[0], other) not in seen]
        seen.update((node, rest[0], other) for other in others)
        lists.append((number, [node, *others]))
    return from_neighbours(lists, posing, source)


def _rows(source: Source) -> Iterator[Row]:
    """If there is a tab anywhere, spaces belong to the names."""
    separator = "\t" if "\t" in source.text else None
    for number, line in source.numbered():
        if is_content(line) and (row := [*filter(None, map(str.strip, line.split(separator)))]):
            yield number, row
