"""The pairs of nodes that --together and --apart name."""

import os

from ...base.figures import counted
from ..names import listed
from ..options import PairSource
from ..origin import Origin
from ..source import Source
from ..tables.fields import Row
from ..tables.headings import end_columns, numbered_columns
from .listing import respelling, splittings


def read_pairs(given: PairSource, names: list[str], option: str) -> list[tuple[int, int]]:
    """The distinct pairs as positions in `names`, in order, each with its lower end first."""
    position = {name: index for index, name in enumerate(names)}

    def faulty(found: list[Row]) -> list[Row]:
        return [(n, row) for n, row in found if len(row) != 2 or not set(row) <= position.keys()]

    def misfit(found: list[Row]) -> tuple[int, int]:
        return len(faulty(found)), sum(name not in position for _, row in found for name in row)

    origin: Origin
    if isinstance(given, str | os.PathLike):
        origin = source = Source.open(given)
        respelled = respelling(names)
        tried = ([(n, respelled(row)) for n, row in rows] for rows in splittings(source))
        found = min(tried, key=misfit)
        if faulty(found[:1]) and (end_columns(found[0][1]) or numbered_columns(found[0][1])):
            found = found[1:]
        if not found:
            source.note(f"there are no pairs in it, so {option} has no effect")
    else:
        origin, found = Origin(option), [(0, list(map(str, pair))) for pair in given]
    for line, row in faulty(found):
        if len(row) != 2:
            raise origin.error(f"{counted(len(row), 'name')} where a pair should be", line or None)
        unknown = {name: None for _, row in found for name in row if name not in position}
        raise origin.error(f"the network has no node named {listed(unknown)}", line or None)
    ends = ((position[one], position[other]) for _, (one, other) in found)
    return sorted({(min(pair), max(pair)) for pair in ends})
