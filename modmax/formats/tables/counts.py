"""A first line that counts the nodes and edges below it, and is no edge itself."""

from ..draft import Draft
from ..numbers import is_whole
from ..options import Reading
from ..remedies import remedies
from .table import Table

_FEWEST = 4  # edges; below that, a first edge matches the counts too often by chance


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
