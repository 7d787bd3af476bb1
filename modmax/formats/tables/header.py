"""What may stand above the rows of a table: a title, counts of nodes and edges, and a header."""

from dataclasses import replace

from ..draft import Draft
from ..names import shown
from ..numbers import holds_numbers, is_number, is_whole, is_word
from ..options import Reading
from ..remedies import remedies
from .headings import (
    end_columns,
    find,
    folded,
    numbered_columns,
    paired_columns,
    stem,
    usual_weight,
)
from .table import Table

_MANY_ROWS = 10  # below a first row whose value never comes again, it is no accident
_SAMPLE = 100  # rows that settle whether a column holds numbers
_TITLE_ROWS = 10  # a header is sought this far down
_FEWEST = 4  # edges; below that, a first edge matches the counts too often by chance


def title_rows(table: Table, reading: Reading) -> int:
    """How many rows at the top are not part of the table."""
    top = table.head(_TITLE_ROWS)
    filled = [sum(map(bool, row)) for row in top]
    for index, row in enumerate(top):
        unlike = filled[index] not in filled[:index]
        below_gap = index > 0 and table.lines[index] > table.lines[index - 1] + 1
        if end_columns(row) or _is_named(row, reading):
            # Among rows that look like edges, "start end" is one more edge.
            unique = index == 1 and table.cells.count(row[0]) == 1
            if unlike or below_gap or unique:
                return index
        elif table.spaced and unlike and below_gap and _is_prose(top[:index], table):
            return index
    return 0 if table.spaced else next((k for k, count in enumerate(filled) if count > 1), 0)


def _is_prose(top: list[list[str]], table: Table) -> bool:
    """Whether the rows start with words that name no node below."""
    below = set(table.below(len(top)).cells)
    return all(is_word(row[0]) and below.isdisjoint(row[:2]) for row in top)


def headed(table: Table, reading: Reading) -> Table:
    """The rows below the header, if there is one, with its headings."""
    top, caption = table.head(1)[0], list(table.caption)
    if _is_header(top, table, reading):
        table = table.below(1)
        if table.width == len(top) + 1 and not table.ragged and table.cells[-1]:
            top = ["", *top]  # R's write.table has no heading for the row names
        return replace(table, headings=top)
    ends = end_columns(caption) or numbered_columns(caption)
    # Headings that pair the first two columns say nothing new, and would hide a bare weight.
    later = not table.spaced and any(one for one, _ in paired_columns(caption)[:1])
    layered = "layer" in map(folded, caption) and len(top) > 2 and all(map(is_word, caption))
    if len(caption) == len(top) and (ends or later or layered or _is_named(caption, reading)):
        return replace(table, headings=caption)
    return table


def _is_named(row: list[str], reading: Reading) -> bool:
    """Whether the options name a cell of this row as a column."""
    names = (reading.source, reading.target, reading.weight, reading.layer)
    return any(name and not is_whole(name) and find(name, row) is not None for name in names)


def _is_header(top: list[str], table: Table, reading: Reading) -> bool:
    if len(top) < 2:
        return False
    origin, line = table.origin, table.lines[0]
    below = table.head(_SAMPLE)[1:]
    ends = end_columns(top) or numbered_columns(top) or _paired_unlike(top, below)
    # A heading appears once, while the name of a node is likely to come again.
    twice = top[:2] == top[2:4] and "layer" in map(folded, top)  # node, layer, node, layer
    recurs = any(table.cells.count(top[k]) > 1 + twice for k in ends or (0, 1))
    if recurs and end_columns(top):
        for again, row in zip(table.lines, table, strict=True):
            if row == top and again != line:
                raise origin.error("the header appears again; remove this line", again)
    titled = [is_word(cell) and holds_numbers(below, index) for index, cell in enumerate(top)]
    if _is_named(top, reading) or (len(top) > 2 and not top[0]) or (ends and any(titled)):
        return True
    if end_columns(top) and not recurs:
        return True
    above_ids = titled[0] and len(top) > 2 and len(below) > 4 and all(map(is_word, top))
    known = len(top) > 2 and ((titled[1] and usual_weight(top) == 1) or "layer" in map(folded, top))
    if len(top) > 2 and len(below) > 4 and all(map(is_word, top)):  # above a constant column
        known |= any(len({row[k] for row in below if row[k:]}) == 1 for k in (0, 1))
        answers = {row[2] for row in below if row[2:]}  # or above one of yes and no
        known |= len(below) >= _MANY_ROWS and len(answers) == 2 and top[2] not in answers
    above_numbers = any(titled[2:]) or all(titled[:2]) or above_ids
    if not recurs and (above_numbers or known or _counts_columns(top, below)):
        origin.note("read as a header, since it is unlike the rows below", line)
        return True
    # A column's number says that the columns have no names, unless they clearly have.
    if reading.source is not None and (recurs or ends in (None, (0, 1))):
        return False
    if end_columns(top) or (ends and not recurs):
        origin.note("read as a header" + remedies("if it is an edge, pass --source 1"), line)
        return True
    if below and not recurs and not is_number(top[0]) and _may_have_header(table):
        origin.note(f"read as an edge; if it is a header, pass --source {shown(top[0])}", line)
    return False


def _paired_unlike(top: list[str], below: list[list[str]]) -> tuple[int, int] | None:
    """Two cells such as character_1 and character_2, unless names below are formed likewise."""
    for pair in paired_columns(top)[:1]:
        stems = {stem(row[index]) for row in below for index in pair if index < len(row)}
        if stem(top[pair[0]]) not in stems:
            return pair
    return None


def _counts_columns(top: list[str], below: list[list[str]]) -> bool:
    """pandas writes 0, 1, ... above columns that have no names."""
    numbered = top == [str(index) for index in range(len(top))]
    return numbered and bool(below) and not any(is_number(c) for row in below for c in row[:2])


def _may_have_header(table: Table) -> bool:
    """Spreadsheets tend to have one, and plain lists only if an empty line sets it off."""
    set_off = table.lines[1] > table.lines[0] + 1
    return (set_off or not table.spaced) and not any(map(is_number, table.head(1)[0][2:]))


def without_counts(table: Table, reading: Reading) -> tuple[Table, int]:
    """The table below any counts, and the number of nodes that they state, or 0."""
    top = table.head(2)
    if len(table) < 3 or len(top[0]) > 3 or not all(map(is_whole, top[0])):
        return table, 0
    skipped = 2 if len(top[0]) == len(top[1]) == 1 and is_whole(top[1][0]) else 1
    counts, edges = [int(cell) for row in top[:skipped] for cell in row], len(table) - skipped
    unlike = table.widths[0] not in table.widths[skipped:]
    if not unlike and (reading.source or not {edges, edges / 2}.intersection(counts)):
        return table, 0
    body, line = table.below(skipped), table.lines[0]
    ends = set(body.column(0)), set(body.column(1))
    nodes = _unlike_edges(counts, ends, body, line) if unlike else _like_edges(counts, ends, edges)
    if nodes is None:
        return table, 0
    if not unlike and edges < _FEWEST:
        table.origin.note("read as an edge; if it counts nodes and edges, remove it", line)
        return table, 0
    if not unlike and counts[2:] != [edges] and any(str(edges) in names for names in ends):
        if reading.format == "edgelist":  # as the note on METIS advises
            return table, 0
        raise table.origin.error(
            "this line counts nodes and edges, but could also be an edge"
            + remedies("remove it if it counts them", "pass --source 1 if it is an edge"),
            line,
        )
    advice = remedies("" if unlike else "pass --source 1 if it is an edge")
    table.origin.note(f"skipped, since it counts nodes and edges{advice}", line)
    return body, nodes


def add_isolated(draft: Draft, nodes: int) -> None:
    """Add the numbered nodes that were counted but have no edge."""
    if nodes > len(draft.names) and draft.sides is None:
        first, known = int("0" not in draft.names), set(draft.names)
        numbers = [str(number) for number in range(first, first + nodes)]
        if known.issubset(numbers):
            draft.names += [name for name in numbers if name not in known]


def _like_edges(counts: list[int], ends: tuple[set[str], set[str]], edges: int) -> int | None:
    """The nodes that a line as wide as the edges counts, if it is right about both."""
    names = ends[0] | ends[1]
    highest = _highest(names)

    def counts_nodes(count: int) -> bool:  # up to half of them may be isolated
        return count == len(names) or (highest is not None and highest <= count <= 2 * len(names))

    if len(counts) == 3 and counts[2] == edges:  # as in Matrix Market
        if counts[0] == counts[1] and counts_nodes(counts[0]):
            return counts[0]
        return 0 if counts[:2] == list(map(_highest, ends)) else None
    if len(counts) < 2 or counts[2:] not in ([], [0], [1]):
        return None
    if counts[:2] == [len(names), edges]:
        return len(names)
    if str(edges) in names:
        return None
    if counts[:2] in ([len(names), edges / 2], [edges, len(names)]):
        return len(names)
    return counts[0] if counts[1] == edges and counts_nodes(counts[0]) else None


def _unlike_edges(
    counts: list[int], ends: tuple[set[str], set[str]], body: Table, line: int
) -> int | None:
    """The nodes that a line of another width counts, if it counts anything."""
    names, edges = ends[0] | ends[1], len(body)
    least = _highest(names) or len(names)
    if counts == [edges]:
        return 0
    if counts == [edges, len(names)]:
        return len(names)
    if counts[0] < least or (len(counts) == 1 and counts[0] > max(least + 1, 2 * len(names))):
        return 0 if counts[2:] == [edges] else None
    if counts[1:] and not {edges, edges / 2, edges * 2}.intersection(counts[1:]):
        if max(counts[1:]) <= least:
            return None
        raise body.origin.error(
            f"this line promises {max(counts[1:])} edges, but {edges} follow; is the file cut off?",
            line,
        )
    body.origin.check_size(counts[0], line=line)
    return counts[0]


def _highest(names: set[str]) -> int | None:
    return max(map(int, names)) if names and all(map(is_whole, names)) else None
