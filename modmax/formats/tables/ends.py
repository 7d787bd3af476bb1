"""The first two columns are the ends of an edge, unless the table says that two others are."""

from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from ..numbers import is_number, is_word
from . import contents
from .contents import (
    FEWEST,
    as_numbers,
    describes,
    expected_equal,
    may_be_names,
    meet_by_chance,
    shared,
)
from .headings import folded, is_relation, is_time, paired_columns, usual_weight
from .neighbours import names_relations
from .table import Cells

_LEADING = 5  # without headings, the ends are sought among this many columns
_SHARED = 0.3  # of their names; the two ends of edges share more, unless they are two sides
_WITH_LAYERS = 4  # columns in `layer node node weight`
_MANY = 10  # distinct values; ratings and small counts have fewer

Pair = tuple[int, int]


class Rival(NamedTuple):
    """Other columns that may be the ends, the likeliest first."""

    pairs: list[Pair]
    column: int  # the one of the first two that seems to be no end
    reason: str = ""  # why not; none is needed if the headings leave no doubt


def rival_ends(cells: Cells, free: list[int], two_sided: bool) -> Rival | None:
    """The evidence against the first two of the free columns."""
    titles = list(map(cells.heading, range(cells.width)))
    if len(free) < 3 or not len(cells):
        return None
    varied = (len(set(cells.sample(k))) > 1 for k in free[:2])
    if usual_weight([titles[free[2]]]) == 0 and any(varied):
        return None
    pairs = [pair for pair in paired_columns(titles) if set(pair) <= set(free)]
    found = _past_idle(cells, free, two_sided)
    if found is None and len(cells) > 1:
        found = _by_values(cells, titles, free, pairs, two_sided)
    marked = _marked(cells, titles, free, pairs) if any(titles) else None
    if marked is None or marked == (free[0], free[1]):
        return found
    first, second, one, other = map(cells.sample, (*free[:2], *marked))
    if found and len({is_word(cells.sample(k)[0]) for k in found.pairs[0]}) == 1:
        agreed = found.pairs == [marked] and (pairs or not describes(other, one, 1))
        return found._replace(reason="") if agreed else found
    column = free[free[0] in marked]
    odd, title = cells.sample(column), titles[column]
    if any(describes(other, cells.sample(k), 1) for k in free[:_LEADING] if k not in marked):
        return found
    if contents.have_fractions(odd) or is_time(title) or usual_weight([title]) == 0:
        return Rival([marked], column)
    if shared(first, second) >= _SHARED or (len(set(first)), len(set(second))) == (1, len(second)):
        return found  # a network, or a star
    if (is_word(one[0]) and shared(one, other) >= _SHARED) or pairs == [(free[1], free[2])]:
        return Rival([marked], column)
    if describes(other, one, 1) or folded(title).endswith("id"):
        return None
    # Of two readings, the one that lists no pair twice is the list of edges.
    usual, own = (len(set(zip(*pair, strict=True))) for pair in ((first, second), (one, other)))
    counts = len(free) == 3 and not is_word(odd[0]) and len(set(odd)) <= len(set(other)) < len(odd)
    if own == len(one) and (counts or usual < own) and (is_word(one[0]) or 2 * usual <= own):
        return Rival([marked], column)
    if usual >= own and not is_word(one[0]) and (two_sided or is_word(odd[0])):
        return Rival([marked], column) if cells.is_typed and pairs else None
    if cells.is_typed:  # where ids stand beside text, they are seldom left as numbers
        return Rival([marked], column)
    if own < usual == len(one):
        return None
    return Rival([marked], column, "is unlike two others, which are like each other")


def _past_idle(cells: Cells, free: list[int], two_sided: bool) -> Rival | None:
    """A column adds nothing if it is constant, or goes with the one before as a name with an id."""
    sample = [cells.sample(k) for k in free[:_LEADING]]
    sizes = [len(set(column)) for column in sample]
    if len(sample[0]) < 3 or sorted(sizes[:2]) == [1, len(sample[0])]:  # a star
        return None
    idle = {free[k]: "is the same in every row" for k, size in enumerate(sizes) if size == 1}
    for k, (before, own) in enumerate(pairwise(sample)):
        alike = sizes[k] == sizes[k + 1] and free[k] not in idle and len(free) > 3
        if alike and describes(own, before, int(k < 2)):
            idle[free[k + 1]] = f"only spells column {cells.title(free[k])} another way"
    apart = len(free) > 3 and shared(*sample[:2]) < _SHARED <= shared(sample[0], sample[2])
    if apart and describes(sample[1] + sample[3], sample[0] + sample[2], 2):
        idle[free[1]] = idle[free[3]] = "describes the column before it"
    rest = [k for k in free if k not in idle]
    if len(rest) < 2 or rest[:2] == free[:2]:
        return None
    column, one, other = min(idle), cells.sample(rest[0]), cells.sample(rest[1])
    alike = is_word(one[0]) == is_word(other[0]) and may_be_names(one) and may_be_names(other)
    evident = shared(one, other) >= _SHARED or is_word(one[0]) or len(idle) > 1
    inner = rival_ends(cells, rest, two_sided)
    if inner or sizes[:2] == [1, 1] or (alike and evident):
        return Rival([*(inner.pairs if inner else ()), (rest[0], rest[1])], column, idle[column])
    return None


def _marked(cells: Cells, titles: list[str], free: list[int], pairs: list[Pair]) -> Pair | None:
    """The only two columns that are headed alike, or as neither times nor weights, or hold text."""
    able = [k for k in free if not is_time(titles[k]) and usual_weight([titles[k]]) is None]
    words = {k for k in able if is_word(cells.sample(k)[0]) and not _are_times(cells.sample(k)[:1])}
    for found in (list(pairs[0]) if len(pairs) == 1 else [], able, sorted(words)):
        alike = len(found) == 2 and (found[0] in words) == (found[1] in words)
        if alike and all(may_be_names(cells.sample(k)) for k in found):
            return found[0], found[1]
    return None


def _by_values(
    cells: Cells, titles: list[str], free: list[int], pairs: list[Pair], two_sided: bool
) -> Rival | None:
    sample = [cells.sample(k) for k in free[:_LEADING]]
    around = [(free[0], free[2])]
    if not any(titles) or is_relation(titles[free[1]]):
        rows = [list(filter(None, row)) for row in zip(*(k[:200] for k in sample), strict=True)]
        if names_relations(list(filter(None, rows))):
            return Rival(around, free[1], "seems to say how its neighbours are related")
    if pairs[:1] == around and shared(*sample[:2]) < _SHARED:
        return Rival(around, free[1], "is headed unlike its neighbours")
    pairs = [pair for pair in pairs if pair[0] > free[0]]
    if pairs and _identifies_rows(cells, free, pairs[0]):
        return Rival(pairs, free[0], "identifies the rows")
    times = [_are_times(cells.sample(k)) or is_time(titles[k]) for k in free[:_LEADING]]
    if _are_times(sample[1]) and not times[0] and shared(sample[0], sample[2]) >= _SHARED:
        return Rival(around, free[1], "holds times")
    skipped = len(list(takewhile(bool, times)))  # a date and a time of day are two columns
    if times[0] and skipped + 2 <= len(sample) and (skipped == 1 or contents.are_dates(sample[1])):
        one, other = sample[skipped : skipped + 2]
        is_side = is_number(other[0]) and (is_word(one[0]) or (two_sided and len(free) == 3))
        if may_be_names(other) and not is_side:  # as the years of species and their counts are
            return Rival(pairs or [(free[skipped], free[skipped + 1])], free[0], "holds times")
    for start in range(1, len(sample) - 1):
        if reason := _before_ends(cells, free, start, two_sided):
            return Rival([(free[start], free[start + 1])], free[0], reason)
    return None


def _identifies_rows(cells: Cells, free: list[int], pair: Pair) -> bool:
    """Whether the first column never repeats, while two that are headed alike share their names."""
    leading, following, one, other = map(cells.sample, (*free[:2], *pair))
    if len(set(leading)) < len(leading) or not may_be_names(one):
        return False
    if pair[0] == free[1]:
        return shared(one, other) >= shared(leading, one) or len(set(one)) < len(one) / 2
    return shared(leading, following) < _SHARED <= shared(one, other) and is_number(leading[0])


def _before_ends(cells: Cells, free: list[int], start: int, two_sided: bool) -> str | None:
    """What the first column holds, if the columns `start` and the next look like the ends."""
    leading, following, one, other = (cells.sample(free[k]) for k in (0, 1, start, start + 1))
    if not (may_be_names(one) and may_be_names(other)) or is_word(one[0]) != is_word(other[0]):
        return None
    values, are_words = as_numbers(leading), is_word(one[0])
    common, nodes, distinct = shared(one, other), len({*one, *other}), len(set(leading))
    numbers_rows = start == 1 and values is not None and _numbers_rows(cells, free, are_words)
    if numbers_rows and are_words and (common or len(set(other)) > 2) and not two_sided:
        return "numbers the rows"
    if common < _SHARED or (two_sided and not are_words) or meet_by_chance(one, other):
        return None
    if numbers_rows:
        return "numbers the rows"
    telling = expected_equal(one, other) >= FEWEST  # so the lack of loops is no accident
    unlike, loops = 2 * shared(leading, following) < common, meet_by_chance(leading, following)
    repeats = len(leading) - len(set(zip(leading, following, strict=True)))
    if start == 1:
        few = 2 * distinct <= nodes and (repeats > 1 or (repeats and len(free) > 3))
    else:
        few = distinct + len(set(following)) < nodes and 3 * repeats > len(leading)
    suspect = loops or unlike or (start == 1 and expected_equal(one, other) > 1)
    if few and suspect and not two_sided and not _are_times(one):
        return "has few values, as layers do, where later columns share their names"
    if start == 1 and len(free) == _WITH_LAYERS and loops and not two_sided:
        counts = values is not None and values[0] in (0, 1) and set(np.diff(values)) == {0, 1}
        plain = not any(map(str.__eq__, one, other)) and not _are_times(cells.sample(free[3]))
        if counts and plain and distinct < nodes and 2 * distinct <= len(leading) + 1:
            return "counts up as layers do, and would give loops where the next two give none"
    if not unlike:
        return "would give many loops where the next two give few" if telling and loops else None
    unique = distinct == len(leading) > nodes
    if start > 1:  # two sides with a class for each end look like that, but their names repeat
        return "identifies the rows" if unique and nodes > _LEADING else None
    if contents.have_fractions(leading):
        return "holds fractions"
    if values is not None and contents.never_fall(values) and 4 < 2 * distinct < np.ptp(values):
        return "holds rising numbers, such as times"  # which have gaps, unlike numbered nodes
    layered = len(free) > 3 and len(set(other)) > max(_MANY, 2 * distinct)
    if unique or are_words or layered or telling:
        return "is unlike the next two, which share their names"
    return None


def _numbers_rows(cells: Cells, free: list[int], are_words: bool) -> bool:
    """Whether the first column counts up, and not as the nodes of a ring or a tree do."""
    values = as_numbers(cells.sample(free[0])[:100])
    if values is None or len(set(values[1:] - values[:-1])) > 1:
        return False
    texts = [cells.column(k) for k in free[:3]]
    child, parent, last = map(as_numbers, texts)
    if child is None or not contents.count_rows(child):
        return False
    if parent is not None and last is not None and (parent < child).all() > (parent < last).all():
        return False
    return are_words or len(cells) > len({*texts[1], *texts[2]})


def _are_times(texts: list[str]) -> bool:
    values = as_numbers(texts)
    if values is None:
        return contents.are_dates(texts)
    return contents.are_times(values, years=False) and contents.never_fall(values)  # else ids
