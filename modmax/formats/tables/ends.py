"""The first two columns are the ends of an edge, unless their values say that they are not."""

from collections import Counter
from itertools import takewhile

from ...base.arrays import Floats
from ..names import shown
from ..numbers import is_number, is_word
from .contents import are_dates, are_times, are_whole, as_numbers, count_rows, never_fall
from .headings import is_relation, is_time, paired_columns, usual_weight
from .neighbours import names_relations
from .table import Table

_SAMPLE = 20_000  # rows, spread over the table
_LEADING = 5  # the ends are sought among this many columns
_SHARED = 0.3  # of their names; the two ends of edges share more, unless they are two sides
_MANY = 10  # distinct values; ratings and small counts have fewer
_BY_CHANCE = 5  # this many equal pairs are expected before the lack of any counts as evidence


def doubt(table: Table, headings: list[str], first: int, *, two_sided: bool) -> str | None:
    """Why the columns `first` and the next are not the ends, and which to pass instead."""
    if table.width < first + 3 or len(table) < 2 or usual_weight(headings[first + 2 :][:1]) == 0:
        return None
    related = not headings or (not first and is_relation(headings[1]))
    if related and names_relations(table.head(_SAMPLE // 100)):
        return (
            "column 2 seems to say how columns 1 and 3 are related; "
            "pass --target 3 if so, or else --target 2"
        )
    step = -(-len(table) // _SAMPLE)
    sample = [table.column(k, step) for k in range(first, min(table.width, first + _LEADING))]
    titles = [*headings[first:], *[""] * _LEADING]
    times = [_are_times(column) or is_time(title) for column, title in zip(sample, titles)]  # noqa: B905
    if (first, first + 2) in paired_columns(headings)[:1] and _shared(*sample[:2]) < _SHARED:
        return _advice(
            headings, first, first + 1, "is headed unlike its neighbours", [(first, first + 2)]
        )
    pairs = [(a, b) for a, b in paired_columns(headings) if a > first]
    if pairs and _identifies_rows(table, first, pairs[0], step):
        return _advice(headings, first, first, "identifies the rows", pairs)
    if _are_times(sample[1]) and not times[0] and _shared(sample[0], sample[2]) >= _SHARED:
        return _advice(headings, first, first + 1, "holds times", [(first, first + 2)])
    skipped = len(list(takewhile(bool, times)))  # a date and a time of day are two columns
    if times[0] and skipped + 2 <= len(sample) and (skipped == 1 or are_dates(sample[1])):
        one, other = sample[skipped : skipped + 2]
        if _may_be_names(other) and not (is_number(other[0]) and (two_sided or is_word(one[0]))):
            ends = first + skipped, first + skipped + 1
            return _advice(headings, first, first, "holds times", pairs or [ends])
    for start in range(1, len(sample) - 1):
        if kind := _kind_before_ends(table, first, sample, start, two_sided=two_sided):
            return _advice(headings, first, first, kind, [(first + start, first + start + 1)])
    return None


def _advice(
    headings: list[str], first: int, column: int, kind: str, pairs: list[tuple[int, int]]
) -> str:
    def title(index: int) -> str:
        """By its heading if it has one, for naming that also says which row is the header."""
        heading = headings[index] if index < len(headings) else ""
        usable = heading and headings.count(heading) == 1 and not is_number(heading)
        return shown(heading) if usable and repr(heading) == shown(heading) else str(index + 1)

    one, other = pairs[0]
    more = "".join(f", or {title(a)} and {title(b)}" for a, b in pairs[1:4])
    return (
        f"column {title(column)} {kind}, so it seems to be no end of an edge; "
        f"pass --source {title(one)} --target {title(other)}{more}, "
        f"or else --source {title(first)} --target {title(first + 1)}"
    )


def _identifies_rows(table: Table, first: int, pair: tuple[int, int], step: int) -> bool:
    """Whether the first column never repeats, while two that are headed alike share their names."""
    leading, following, one, other = (table.column(k, step) for k in (first, first + 1, *pair))
    if len(set(leading)) < len(leading) or not _may_be_names(one):
        return False
    if pair[0] == first + 1:
        return _shared(one, other) >= _shared(leading, one) or len(set(one)) < len(one) / 2
    return _shared(leading, following) < _SHARED <= _shared(one, other) and is_number(leading[0])


def _kind_before_ends(
    table: Table, first: int, sample: list[list[str]], start: int, *, two_sided: bool
) -> str | None:
    """What the first column holds, if the columns `start` and the next look like the ends."""
    leading, (one, other) = sample[0], sample[start : start + 2]
    if not (_may_be_names(one) and _may_be_names(other)) or is_word(one[0]) != is_word(other[0]):
        return None
    values, are_words = as_numbers(leading), is_word(one[0])
    numbers_rows = False
    if values is not None and start == 1 and _are_in_steps(table, first):
        if len(table) > len(leading):
            one, other = table.column(first + 1), table.column(first + 2)
        # A ring or a tree may also have its nodes in order, but it has no more edges than nodes.
        numbers_rows = are_words or len(table) > len({*one, *other})
        numbers_rows &= not _lists_parents(table, first)
    shared = _shared(one, other)
    if numbers_rows and are_words and (shared or len(set(other)) > 2) and not two_sided:
        return "numbers the rows"
    if shared < _SHARED or (two_sided and not are_words) or _meet_by_chance(one, other):
        return None
    if numbers_rows:
        return "numbers the rows"
    if 2 * _shared(leading, sample[1]) >= shared:
        loops = _meet_by_chance(leading, sample[1]) and _expected_equal(one, other) >= _BY_CHANCE
        return "would give many loops where the next two give few" if loops else None
    unique = len(set(leading)) == len(leading) > len({*one, *other})
    if start > 1:  # two sides with a class for each end look like that, but their names repeat
        return "identifies the rows" if unique and len({*one, *other}) > _LEADING else None
    if values is not None and _are_ticks(values):
        return "holds rising numbers, such as times"
    layered = table.width > first + 3 and len(set(other)) > max(_MANY, 2 * len(set(leading)))
    if unique or are_words or layered or _expected_equal(one, other) >= _BY_CHANCE:
        return "is unlike the next two, which share their names"
    return "holds fractions" if values is not None and not are_whole(values) else None


def _lists_parents(table: Table, first: int) -> bool:
    """Whether each row may be a node of a tree, an earlier node as its parent, and a weight."""
    child, parent, last = (as_numbers(table.column(first + offset)) for offset in range(3))
    if child is None or parent is None or last is None:
        return False
    return bool((parent < child).all() and not (parent < last).all())


def _are_ticks(values: Floats) -> bool:
    """Whether the numbers rise with gaps, as a clock's readings do and numbered nodes do not."""
    distinct = len(set(values.tolist()))
    spread = distinct > 2 and values[-1] - values[0] > 2 * distinct
    return spread and never_fall(values) and are_whole(values)


def _are_in_steps(table: Table, column: int) -> bool:
    top = as_numbers([row[column] for row in table.head(100) if row[column:]])
    if top is None or not count_rows(top):
        return False
    values = as_numbers(table.column(column))
    return values is not None and count_rows(values)


def _are_times(texts: list[str]) -> bool:
    values = as_numbers(texts)
    if values is None:
        return are_dates(texts)
    return are_times(values, years=False) and never_fall(values)  # else they may be large ids


def _may_be_names(texts: list[str]) -> bool:
    values = as_numbers(texts)
    return all(texts) and len(set(texts)) > 1 and (values is None or are_whole(values))


def _shared(one: list[str], other: list[str]) -> float:
    """The share of their distinct values that two columns have in common."""
    return len(set(one) & set(other)) / len({*one, *other})


def _expected_equal(one: list[str], other: list[str]) -> float:
    """In how many rows two columns would be equal, if they had nothing to do with each other."""
    counts = Counter(other)
    return sum(map(counts.__getitem__, one)) / len(one)


def _meet_by_chance(one: list[str], other: list[str]) -> bool:
    """A weight equals the number of a node now and then, while loops are rare."""
    equal = sum(map(str.__eq__, one, other))
    return not is_word(one[0]) and equal > _expected_equal(one, other) / 4
