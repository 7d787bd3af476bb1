"""Which column of an edge list holds the layers, or which two hold those of the two ends."""

from typing import NamedTuple

from ..options import Posing, Reading
from .contents import (
    are_dates,
    are_times,
    as_numbers,
    describes,
    have_fractions,
    may_be_names,
    shared,
)
from .ends import Pair, rival_ends
from .headings import folded, is_layer, is_relation, is_time, usual_weight
from .table import Cells

_MOST = 0.8  # of an extended list's rows lie within a layer or couple a node with itself


class Extended(NamedTuple):
    """The columns of a list in which each end has a layer beside it."""

    ends: Pair
    layers: Pair


def headed_layers(cells: Cells, free: list[int], chosen: int | None) -> list[int]:
    """The column that --layer chose or that is headed `layer`, or two such as layer1 and layer2."""
    found = [k for k in free if is_layer(cells.heading(k))]
    if len(found) == 2 and chosen in (None, *found) and len(free) > 3:
        return found
    if chosen is not None:
        return [chosen]
    found = [k for k in found if folded(cells.heading(k)) in ("layer", "layerid", "layername")]
    others = [k for k in free if k not in found and usual_weight([cells.heading(k)]) is None]
    return found[:1] if len(others) > 1 else []


def extended(cells: Cells, ends: set[int], layer: int | None) -> Extended | None:
    """muxViz's `node layer node layer`, or Infomap's `layer node layer node`, if it is either.

    `ends` and `layer` are the columns that the user chose.
    """
    if cells.width not in (4, 5) or len(cells) < 3:
        return None
    columns = list(map(cells.sample, range(4)))
    same = [(a == c, b == d) for a, b, c, d in zip(*columns, strict=True)]
    if sum(map(any, same)) < _MOST * len(same):
        return None
    found = []
    for node, own in ((0, 1), (1, 0)):
        one, other = columns[node], columns[node + 2]
        within = sum(row[own] and not row[node] for row in same)
        fits = within > 0 and may_be_names(one) and may_be_names(other)
        if len(set(columns[own])) == 1:  # it may be a star
            fits = fits and len(set(one)) < len(one) and bool(shared(one, other))
        if describes(columns[own] + columns[own + 2], one + other, 1):  # a class of each node
            continue
        if fits and ends <= {node, node + 2} and layer in (None, own, own + 2):
            found.append((len({*one, *other}), within, Extended((node, node + 2), (own, own + 2))))
    found.sort(reverse=True)
    # With couplings, both orders fit. Mostly there are more nodes than layers, and more edges.
    if len(found) == 2 and not (found[0][0] > found[1][0] and found[0][1] > found[1][1]):
        raise cells.origin.error(
            "each end seems to have a layer beside it; pass --source 1 --target 3 if the nodes "
            "come first, as for muxViz, or else --source 2 --target 4"
        )
    return found[0][2] if found else None


def unnamed_layer(
    cells: Cells, free: list[int], ends: Pair | None, reading: Reading, posing: Posing
) -> int | None:
    """For --layers without --layer: the only column that can hold them, or a refusal."""
    spare = [k for k in free if k not in (ends or ()) and any(cells.sample(k))]
    if len(spare) < (1 if ends else 3):
        return None
    if cells.headings not in ([], list(map(str, range(cells.width)))):  # as pandas numbers them
        able = [k for k in spare if usual_weight([cells.heading(k)]) is None]
        found = _times(cells, able)
        found = found or [k for k in able if is_relation(cells.heading(k)) and not reading.window]
        able = found or able
    else:
        found, able = _by_place(cells, spare, ends, posing)
    if len(found) == 1:
        cells.origin.note(f"column {cells.title(found[0])} gives the layers; --layer picks another")
        return found[0]
    if not able:
        return None
    choices = ", or ".join(f"--layer {cells.title(k)}" for k in able[:4])
    raise cells.origin.error(f"it is not plain which column holds the layers; pass {choices}")


def _by_place(
    cells: Cells, spare: list[int], ends: Pair | None, posing: Posing
) -> tuple[list[int], list[int]]:
    """Without headings: the columns that plainly hold layers, and those that may."""
    able = spare[:4]
    if ends is None:
        rival = rival_ends(cells, spare, posing.bipartite)
        if rival and rival.pairs[0][0] > spare[0]:
            ends = rival.pairs[0]
        else:
            first, second, third = map(cells.sample, spare[:3])
            if shared(first, second) > 0 == shared(first + second, third):
                ends = spare[0], spare[1]
            elif shared(second, third) > 0 == shared(first, second + third):
                ends = spare[1], spare[2]
            else:
                able = [spare[0], *spare[2:4]]
                texts = [k for k in spare if as_numbers(cells.sample(k)) is None]
                return _times(cells, able) or (texts if texts != [spare[1]] else []), able
        able = [k for k in spare if k not in ends][:4]
    times = _times(cells, able)
    before = [k for k in able if k < min(ends)]
    words = [k for k in able if as_numbers(cells.sample(k)) is None]
    whole = [k for k in able if not have_fractions(cells.sample(k))]
    return times or before or words or whole, able


def _times(cells: Cells, columns: list[int]) -> list[int]:
    """The columns that hold times, by their headings or their values."""

    def holds_times(column: int) -> bool:
        values = as_numbers(texts := cells.sample(column))
        return are_dates(texts) if values is None else are_times(values, years=False)

    found = [k for k in columns if is_time(cells.heading(k)) or holds_times(k)]
    return [k for k in found if not (k - 1 in found and has_hours(cells, k - 1))]


def has_hours(cells: Cells, column: int) -> bool:
    """Whether a column holds dates, and the next the times of day."""
    if column + 1 == cells.width or not are_dates(days := cells.sample(column)) or ":" in days[0]:
        return False
    hours = cells.sample(column + 1)
    return are_dates(hours) and ":" in hours[0][:3]
