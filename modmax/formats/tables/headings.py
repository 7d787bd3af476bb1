"""What the names of columns and attributes mean."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...model.errors import InputError
from ..names import listed, shown
from ..origin import Origin

_SOURCES = {"source", "from", "src", "start", "origin", "sender", "ego", "citing"}
_TARGETS = {"target", "to", "dst", "dest", "destination", "end", "receiver", "recipient"}
_TARGETS |= {"alter", "cited", "tgt", "trg"}
_AFFIXES = re.compile(r"^(?:node|id)|(?:node)?(?:id|name)?$")
_NUMBERED = re.compile(r"(?:node|vertex|id|name|gene|protein|user|actor|item|author|word)([12ab])")
_WEIGHTS = ("weight", "weights", "edgeweight", "value", "w", "wt", "strength", "count", "freq")
_R_HEADINGS = (("V1", "V2"), ("X1", "X2"), ("Var1", "Var2"))


def folded(heading: str) -> str:
    """A heading without case, spaces or punctuation.

    >>> folded("Modularity_Class ")
    'modularityclass'
    """
    return re.sub(r"[\W_]+", "", heading).lower()


def end_columns(row: Sequence[str]) -> tuple[int, int] | None:
    """The columns of source and target, if the row is a header that names both."""
    found: dict[int, int] = {}
    for index, heading in enumerate(map(folded, row)):
        stem = _AFFIXES.sub("", heading)
        if stem in _SOURCES or stem in _TARGETS:
            found.setdefault(stem in _TARGETS, index)
    return (found[0], found[1]) if len(found) == 2 else None


def numbered_columns(row: Sequence[str]) -> tuple[int, int] | None:
    """Columns such as node1 and node2, or R's V1 and V2, which could as well be names of nodes."""
    headings = list(map(folded, row))
    for index, pair in enumerate(pairwise(headings)):
        short = pair in (("u", "v"), ("i", "j")) or tuple(row[index : index + 2]) in _R_HEADINGS
        if short or (_NUMBERED.fullmatch(pair[0]) and _NUMBERED.fullmatch(pair[1])):
            return index, index + 1
    return None


def find(wanted: str, headings: Sequence[str]) -> int | None:
    """The position of a heading: as typed, or else in any letter case."""
    for spell in (str, str.casefold):
        for index, heading in enumerate(headings):
            if spell(heading) == spell(wanted):
                return index
    return None


def usual_weight(headings: Sequence[str]) -> int | None:
    """The position of the heading that most likely means the weight."""
    plain = list(map(folded, headings))
    return next((plain.index(name) for name in _WEIGHTS if name in plain), None)


def no_such(
    option: str, wanted: str, kind: str, headings: Sequence[str], origin: Origin
) -> InputError:
    """The error for an option that names a column or attribute which is not there."""
    there = f"there are {listed(headings)}" if headings else "there are none"
    return origin.error(f"{option} {shown(wanted)} names no {kind}; {there}")
