"""Which columns hold the ends and the weight of the edges, in a file or in a frame.

The options decide first, then the headings, and then the places of the columns.
"""

from typing import NamedTuple

from ..draft import Draft
from ..numbers import is_whole
from ..options import Posing, Reading
from .ends import Pair, Rival, rival_ends
from .headings import end_columns, find, no_such, numbered_columns, usual_weight
from .table import Cells
from .weight import found_weights


class Columns(NamedTuple):
    """Positions in the rows of an edge list."""

    ends: Pair
    weight: int | None  # if the user chose it
    spare: list[int]


def choose_columns(cells: Cells, reading: Reading, posing: Posing) -> Columns:
    """The two ends, between which the caller then makes the edges for `completed`."""
    headings = cells.headings
    source, target, weight = (_chosen(cells, reading, k) for k in ("source", "target", "weight"))
    first = int(headings[:1] == [""] and cells.width > 2)  # R and pandas write row names first
    free = [k for k in range(first, max(cells.width, 2)) if k != weight]
    named = end_columns(headings) or numbered_columns(headings)
    usual = named or (free[0], free[:2][-1])
    if not named and target is None and source in (None, *usual):
        if rival := rival_ends(cells, free, posing.bipartite):
            usual = _settled(cells, rival, usual, source)
        others = [k for k in free if k not in (*usual, usual_weight(headings))]
        if source is None and any(map(cells.heading, others)):
            ends = " to ".join(map(cells.title, usual))
            cells.origin.note(f"edges run from column {ends}; --source and --target choose others")
    source = usual[usual[0] == target] if source is None else source
    target = usual[usual[1] != source] if target is None else target
    if len({source, target, weight}) < 3:
        raise cells.origin.error("--source, --target and --weight must name different columns")
    return Columns((source, target), weight, [k for k in free if k not in (source, target)])


def completed(draft: Draft, cells: Cells, columns: Columns, reading: Reading) -> Draft:
    """Give the edges their weights and directions."""
    if columns.weight is not None:
        draft.weight = cells.weights(columns.weight)
    elif not reading.unweighted:
        draft.weight = found_weights(cells, columns.ends, columns.spare, draft)
    if (kind := find("type", cells.headings)) is not None:  # as Gephi writes it
        kinds = list(map(str.lower, cells.column(kind)))
        draft.directed = "directed" in kinds
        draft.both_ways = [kind in ("undirected", "mutual") for kind in kinds]
    return draft


def _chosen(cells: Cells, reading: Reading, option: str) -> int | None:
    if (wanted := getattr(reading, option)) is None:
        return None
    if (index := find(wanted, cells.headings)) is not None:
        return index
    if is_whole(wanted) and 1 <= int(wanted) <= cells.width:
        return int(wanted) - 1
    there = cells.headings or [str(index + 1) for index in range(cells.width)]
    raise no_such(f"--{option}", wanted, "column", there, cells.origin)


def _settled(cells: Cells, rival: Rival, usual: Pair, source: int | None) -> Pair:
    """The only ends that the evidence and --source leave, or else a refusal with the choices."""
    pairs = [*rival.pairs[:4], usual if source in (None, usual[0]) else usual[::-1]]
    pairs = [pair for pair in pairs if source in (None, pair[0])]
    if len(pairs) == 1 or not rival.reason:
        return pairs[0]
    form = "--target {1}" if len({one for one, _ in pairs}) == 1 else "--source {} --target {}"
    *likely, last = (form.format(*map(cells.title, pair)) for pair in pairs)
    raise cells.origin.error(
        f"column {cells.title(rival.column)} {rival.reason}, so it seems to be no end of an edge; "
        f"pass {', or '.join(likely)}, or else {last}"
    )
