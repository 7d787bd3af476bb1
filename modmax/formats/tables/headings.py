"""What the names of columns and attributes mean."""

import re
from collections.abc import Sequence
from itertools import combinations, pairwise

from ...base.errors import InputError
from ..names import NAMES_SHOWN, listed, shown
from ..origin import MAX_ATTRIBUTES, Origin
from ..remedies import remedies

_SOURCES = {"source", "from", "src", "start", "origin", "sender", "ego", "citing"}
_TARGETS = {"target", "to", "dst", "dest", "destination", "end", "receiver", "recipient"}
_TARGETS |= {"alter", "cited", "tgt", "trg"}
_ROLES = {("caller", "callee"), ("follower", "followee"), ("bait", "prey"), ("tf", "target")}
_ROLES |= {("regulator", "target"), ("head", "tail"), ("nominator", "nominee")}
_PERIOD = ("start", "end")  # beside other headings for the ends, these are times
_AFFIXES = re.compile(r"^(?:node|id)|(?:node)?(?:id|name)?$")
_NUMBERED = re.compile(r"(node|vertex|id|name|gene|protein|user|actor|item|author|word)([12ab])")
_WEIGHTS = ("weight", "weights", "edgeweight", "value", "w", "wt", "strength", "count", "freq")
_R_HEADINGS = (("V1", "V2"), ("X1", "X2"), ("Var1", "Var2"))
# What tells the two ends apart in headings that are otherwise the same.
_MARKS = {("1", "2"), ("0", "1"), ("a", "b"), ("i", "j"), ("u", "v"), ("x", "y"), ("one", "two")}
_MARKS |= {("first", "second"), ("left", "right"), ("source", "target"), ("from", "to")}
_PARTS = re.compile(r"\d+|[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W\d_]+")
_TIME = re.compile(r"t|ts|(?:unix|date|start|end)?(?:time|date)(?:stamp|step)?|year|month|day|when")
_END = "(?:source|target|from|to|[12ab])?"
_OF_LAYERS = re.compile(rf"{_END}layer(?:id|name)?{_END}")
_NEVER_WEIGHTS = {"", "id", "key", "label", "index", "unnamed0", "suid"}
_LIKELY_WEIGHTS = ("weight", "combined", "total", "score", "conf", "strength", "count", "corr")
_LONGEST = 100  # characters of a heading that are compared
_NEAR = 3  # the heading of the other end is sought this many columns on


def folded(heading: str) -> str:
    """A heading without case, spaces or punctuation.

    >>> folded("Modularity_Class ")
    'modularityclass'
    """
    return re.sub(r"[\W_]+", "", heading).lower()


def end_columns(row: Sequence[str]) -> tuple[int, int] | None:
    """The columns of source and target, if the row is a header that names both."""
    roles = [_AFFIXES.sub("", heading) for heading in map(folded, row)]
    for one, other in (("source", "target"), ("from", "to")):
        if one in roles and other in roles:
            return roles.index(one), roles.index(other)
    source, target = (
        sorted((role in _PERIOD, index) for index, role in enumerate(roles) if role in kind)
        for kind in (_SOURCES, _TARGETS)
    )
    if not source or not target or (source[0][0] and target[0][0] and numbered_columns(row)):
        return None
    return source[0][1], target[0][1]


def numbered_columns(row: Sequence[str]) -> tuple[int, int] | None:
    """Columns such as node1 and node2, or R's V1 and V2, which could as well be names of nodes."""
    headings = list(map(folded, row))
    found = [(k, match) for k, text in enumerate(headings) if (match := _NUMBERED.fullmatch(text))]
    for (one, first), (other, second) in combinations(found[:_LONGEST], 2):
        if first[2] != second[2] and (first[1] == second[1] or (other - one, len(found)) == (1, 2)):
            return one, other
    for index, pair in enumerate(pairwise(headings)):
        if pair in (("u", "v"), ("i", "j")) or tuple(row[index : index + 2]) in _R_HEADINGS:
            return index, index + 1
    return None


def paired_columns(row: Sequence[str]) -> list[tuple[int, int]]:
    """Columns whose headings differ only in a mark for each end.

    >>> paired_columns(["ID", "Gene A", "Gene B", "character_1", "type", "character_2"])
    [(1, 2), (3, 5)]
    """
    parts = [[part.lower() for part in _PARTS.findall(cell[:_LONGEST])] for cell in row[:_LONGEST]]
    return [
        (one, other)
        for one in range(len(parts))
        for other in range(one + 1, min(len(parts), one + _NEAR))
        if _are_paired(parts[one], parts[other])
    ]


def _are_paired(one: list[str], other: list[str]) -> bool:
    if len(one) != len(other):
        return False
    differ = [pair for pair in zip(one, other, strict=True) if pair[0] != pair[1]]
    has_word = any(a == b and a.isalpha() and len(a) > 2 for a, b in zip(one, other, strict=True))
    return len(differ) == 1 and (
        (has_word and not _MARKS.isdisjoint((differ[0], differ[0][::-1])))
        or (*one, *other) in _ROLES
    )


def stem(heading: str) -> str:
    """The longest word of a heading.

    >>> stem("character_1")
    'character'
    """
    return max(_PARTS.findall(heading), key=len, default="").lower()


def heads_columns(row: Sequence[str]) -> bool:
    """Whether a row reads like headings that name the two ends."""
    return bool(end_columns(row) or numbered_columns(row) or paired_columns(row))


def is_time(heading: str) -> bool:
    """Whether a heading says that its column holds times."""
    return _TIME.fullmatch(folded(heading)) is not None


def is_layer(heading: str) -> bool:
    """Whether a heading says that its column holds the layer of an edge, or of one of its ends."""
    return _OF_LAYERS.fullmatch(folded(heading)) is not None


def is_label(heading: str) -> bool:
    """Whether a heading says that its column only tells the edges apart."""
    return folded(heading) in _NEVER_WEIGHTS


def is_relation(heading: str) -> bool:
    """Whether a heading says that its column holds kinds of edge."""
    return re.match(r"interaction|relation|predicate|(?:edge)?type$", folded(heading)) is not None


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


def offer_weights(headings: Sequence[str], origin: Origin) -> None:
    """Name the columns or attributes of numbers, none of which was taken as the weight."""
    choices = [h for h in headings if not is_label(h) and not is_time(h)]
    if choices:
        advice = remedies(f"--weight can choose from {listed(likely_first(choices))}")
        origin.note(f"read as unweighted{advice}")


def no_such(
    option: str, wanted: str, kind: str, headings: Sequence[str], origin: Origin
) -> InputError:
    """The error for an option that names a column or attribute which is not there."""
    there = f"there are {listed(likely_first(headings, wanted))}" if headings else "there are none"
    return origin.error(f"{option} {shown(wanted)} names no {kind}; {there}")


def likely_first(headings: Sequence[str], wanted: str = "") -> Sequence[str]:
    """Where a message cannot show all: first those like what was typed, then likely weights."""
    if len(headings) <= NAMES_SHOWN:
        return headings
    from difflib import get_close_matches

    typed, plain = folded(wanted[:_LONGEST]), [folded(h[:_LONGEST]) for h in headings]
    close = get_close_matches(typed, plain[:MAX_ATTRIBUTES], NAMES_SHOWN // 2)

    def rank(index: int) -> tuple[bool, list[bool]]:
        like_typed = plain[index] in close or (len(typed) > 2 and typed in plain[index])
        return not like_typed, [word not in plain[index] for word in _LIKELY_WEIGHTS]

    return [headings[index] for index in sorted(range(len(headings)), key=rank)]
