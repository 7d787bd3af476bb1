"""Which columns hold the ends, the weight and the layer of the edges, in a file or in a frame.

The options decide first, then the headings, and then the places of the columns.
"""

from math import isclose
from typing import NamedTuple

import numpy as np

from ..draft import PASS_LAYERS, Draft, EdgelessError, Layers
from ..names import shown
from ..numbers import is_whole
from ..options import Posing, Reading
from ..remedies import remedies
from .ends import Pair, Rival, rival_ends
from .headings import end_columns, find, no_such, numbered_columns, usual_weight
from .layers import extended, has_hours, headed_layers, unnamed_layer
from .neighbours import listing_columns
from .table import Cells
from .weight import found_weights

_TOTALS = {"Total", "total", "TOTAL", "Grand Total", "Sum", "sum", "All"}


class Columns(NamedTuple):
    """Positions in the rows of an edge list."""

    ends: Pair
    weight: int | None  # if the user chose it
    layers: list[int]  # none, that of the edge, or that of each end
    spare: list[int]


def choose_columns(cells: Cells, reading: Reading, posing: Posing) -> Columns:
    """The caller makes the edges between the two ends, and `completed` adds the rest."""
    if posing.layers and not len(cells):
        raise EdgelessError(cells.origin)
    options = ("source", "target", "weight", "layer")
    source, target, weight, layer = (_chosen(cells, reading, option) for option in options)
    if target is None and (listing := listing_columns(cells)):
        node, one, other = map(cells.title, listing[:3])
        raise cells.origin.error(
            f"columns {one} and {other} both seem to list neighbours of {node}"
            + remedies(
                "pass --format adjlist",
                "--format matrix if they hold weights",
                "name the two ends with --source and --target",
            )
        )
    first = int(cells.headings[:1] == [""] and cells.width > 2)  # R and pandas write row names
    free = [k for k in range(first, max(cells.width, 2)) if k != weight]
    chosen = {end for end in (source, target) if end is not None}
    named, layers = _named_and_layers(cells, free, chosen, layer, reading, posing)
    hours = [k + 1 for k in layers if reading.window and has_hours(cells, k)]
    free = [k for k in free if k not in layers + hours]
    if len(free) < 2 or weight in layers or not chosen.isdisjoint(layers):
        raise cells.origin.error("the two ends, the weight and the layer need different columns")
    usual = named or (free[0], free[1])
    if not named and target is None and source in (None, *usual):
        usual = _unnamed_ends(cells, free, source, posing)
    source = usual[usual[0] == target] if source is None else source
    target = usual[usual[1] != source] if target is None else target
    if len({source, target, weight}) < 3:
        raise cells.origin.error("--source, --target and --weight must name different columns")
    layers.sort(reverse=source > target)  # those of the ends stand in the same order as they do
    return Columns((source, target), weight, layers, [k for k in free if k not in (source, target)])


def completed(draft: Draft, cells: Cells, columns: Columns, reading: Reading) -> Draft:
    """Give the edges their weights, directions and layers."""
    spare = columns.spare
    if (kind := find("type", cells.headings)) in spare:  # as Gephi writes it
        kinds = list(map(str.lower, cells.column(kind)))
        draft.directed = "directed" in kinds
        draft.both_ways = [kind in ("undirected", "mutual") for kind in kinds]
        spare = [k for k in spare if k != kind or not (draft.directed or any(draft.both_ways))]
    if columns.layers:
        own, *of_target = map(cells.column, columns.layers)
        if reading.window and has_hours(cells, day := columns.layers[0]):
            own = list(map(" ".join, zip(own, cells.column(day + 1), strict=True)))
        draft.layers = Layers.labelled(own, of_target[0] if of_target else None)
    if columns.weight is not None:
        draft.weight = cells.weights(columns.weight)
    elif spare:
        draft.weight = found_weights(cells, columns.ends, spare, draft, reading.unweighted)
    if draft.weight is not None:
        _refuse_totals(draft)
    return draft


def rows_naming(name: str, draft: Draft) -> list[int]:
    """The edges that end at a node of this name, on either side."""
    nodes = [index for index, own in enumerate(draft.names) if own == name]
    found = np.isin(np.asarray(draft.source), nodes) | np.isin(np.asarray(draft.target), nodes)
    return [int(edge) for edge in np.flatnonzero(found)]


def _refuse_totals(draft: Draft) -> None:
    """A last row may sum the weights, and a matrix that was stacked may have had margins."""
    for name in sorted(_TOTALS.intersection(draft.names)):
        weight = draft.columns()[2]
        rows = rows_naming(name, draft)
        own, total = sum(weight[rows].tolist()), sum(weight.tolist())
        if any(isclose(own, times * (total - own)) for times in (1, 2, 3)) and own > 3:
            fault = f"belongs to {shown(name)}, which sums all others; remove the totals"
            raise draft.error(fault, rows[0])


def _chosen(cells: Cells, reading: Reading, option: str) -> int | None:
    if (wanted := getattr(reading, option)) is None:
        return None
    if (index := find(wanted, cells.headings)) is not None:
        return index
    if is_whole(wanted) and 1 <= int(wanted) <= cells.width:
        return int(wanted) - 1
    there = cells.headings or [str(index + 1) for index in range(cells.width)]
    raise no_such(f"--{option}", wanted, "column", there, cells.origin)


def _named_and_layers(
    cells: Cells,
    free: list[int],
    chosen: set[int],
    layer: int | None,
    reading: Reading,
    posing: Posing,
) -> tuple[Pair | None, list[int]]:
    """The ends, if the headings or the layers beside them tell, and the columns of the layers."""
    layers = headed_layers(cells, free, layer)
    layers = layers if layer is not None or chosen.isdisjoint(layers) else []
    titles = ["" if k in layers else heading for k, heading in enumerate(cells.headings)]
    named = end_columns(titles) or numbered_columns(titles)
    unclear = len(layers) < 2 and (posing.layers or not named)
    if unclear and (found := extended(cells, chosen.union(named or ()), layer)):
        named, layers = named or found.ends, list(found.layers)
        nodes, beside = (" and ".join(map(cells.title, pair)) for pair in found)
        cells.origin.note(f"read columns {nodes} as the nodes, and {beside} as their layers")
    if posing.layers and not layers:
        known = (min(chosen), max(chosen)) if len(chosen) == 2 else named
        layer = unnamed_layer(cells, free, known, reading, posing)
        layers = [] if layer is None else [layer]
    return named, layers


def _unnamed_ends(cells: Cells, free: list[int], source: int | None, posing: Posing) -> Pair:
    ends = free[0], free[1]
    if rival := rival_ends(cells, free, posing.bipartite):
        ends = _settled(cells, rival, ends, source)
    others = [k for k in free if k not in (*ends, usual_weight(cells.headings))]
    if source is None and any(map(cells.heading, others)):
        titles = " to ".join(map(cells.title, ends))
        cells.origin.note(f"edges run from column {titles}; --source and --target choose others")
    return ends


def _settled(cells: Cells, rival: Rival, usual: Pair, source: int | None) -> Pair:
    """The only ends that the evidence and --source leave, or else a refusal with the choices."""
    pairs = [*rival.pairs[:4], usual if source in (None, usual[0]) else usual[::-1]]
    pairs = [pair for pair in pairs if source in (None, pair[0])]
    if len(pairs) == 1 or not rival.reason:
        return pairs[0]
    form = "--target {1}" if len({one for one, _ in pairs}) == 1 else "--source {} --target {}"
    *likely, last = (form.format(*map(cells.title, pair)) for pair in pairs)
    title, values = cells.title(rival.column), cells.sample(rival.column)
    layered = rival.column < rival.pairs[0][0] and 1 < len(set(values)) < len(values)
    raise cells.origin.error(
        f"column {title} {rival.reason}, so it seems to be no end of an edge; "
        f"pass {', or '.join(likely)}, or else {last}"
        + remedies(f"if it holds layers, {PASS_LAYERS}, with --layer {title}" if layered else "")
    )
