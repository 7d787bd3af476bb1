"""The edges of a network whose nodes are drawn one by one."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba_array

from ..base.arrays import Floats, Ints
from ..problem.network import Network
from .canvas import narrow
from .palette import GREY, INK, colour
from .routes import Points, as_path, route

_MOST_EDGES = 3000  # more would hide the nodes
_HEAVIEST_PER_NODE = 12  # of a dense network with weights, whose light edges say little
_MOST_BEND = 0.24  # stronger bends are hard to follow among many edges
_CLEARANCE = 0.48  # from a node's centre: just beyond the corners of its shape
_BEHIND, _IN_FRONT = 1, 2.5  # nodes are in layer 2


def draw_edges(
    axes: Axes, network: Network, places: Floats, membership: Ints, laid_out: bool
) -> list[str]:
    """Draw edges, and return notes for the caption.

    In a layout none vanishes behind a third node: it bends around it, or if there is no room, runs
    in front of it. Between given positions edges are straight.
    """
    source, target, weight = network.columns()
    proper = np.flatnonzero(source != target)
    if not len(proper):
        return []
    # Shuffled, so that among equal weights those drawn are a fair sample.
    shuffled = np.random.default_rng(0).permutation(proper)
    weighted = np.ptp(abs(weight[proper])) > 0
    most = min(_MOST_EDGES, _HEAVIEST_PER_NODE * len(places)) if weighted else _MOST_EDGES
    drawn = np.sort(shuffled[np.argsort(-abs(weight[shuffled]), kind="stable")[:most]])
    (one, other), weight = np.sort([source[drawn], target[drawn]], axis=0), weight[drawn]
    if laid_out:
        curves, clear = route(places, np.full(len(places), _CLEARANCE), one, other, _MOST_BEND)
    else:
        points = places[:, 0] + 1j * places[:, 1]
        curves = np.linspace(points[one], points[other], 4, axis=1, dtype=np.complex128)
        clear = np.ones(len(one), bool)

    inside = (membership[one] == membership[other]) & (weight > 0)
    homes = list(map(colour, membership[one]))
    shades = to_rgba_array(np.where(inside, homes, np.where(weight > 0, GREY, INK)).tolist())
    shades[:, :3] *= 0.8  # the light colours would vanish as thin lines
    thinning = min(1, (150 / len(weight)) ** 0.35)  # so that many edges do not merge into a blot
    across = 0.75 * min(1, (30 / max(1, (~inside).sum())) ** 0.35)
    shades[:, 3] = np.where(inside, 0.9 * thinning**0.5, across)
    shades[~clear, 3] *= 0.6  # or a bundle of them would hide the nodes behind it
    strength = np.sqrt(abs(weight))
    usual = np.median(strength)
    thinning *= 0.7 if narrow(axes) else 1
    widths = 0.8 * thinning * np.clip(strength, 0.4 * usual, 4 * usual) / usual

    def draw(lines: Points, edges: Ints, layer: float) -> None:
        for sign, style in (1, "solid"), (-1, "dashed"):
            kept = np.sign(weight[edges]) == sign
            collection = PathCollection(
                list(map(as_path, lines[kept])),
                facecolors="none",
                edgecolors=shades[edges[kept]],
                linewidths=widths[edges[kept]],
                linestyles=style,
                zorder=layer,
            )
            if kept.any():
                axes.add_collection(collection, autolim=False)

    edges = np.arange(len(weight), dtype=np.int32)
    first, middle, last = _cut_near_the_ends(curves[~clear])
    draw(curves[clear], edges[clear], _BEHIND)
    draw(np.concatenate([first, last]), np.tile(edges[~clear], 2), _BEHIND)
    draw(middle, edges[~clear], _IN_FRONT)

    notes = ["Dashed edges are negative."] if (weight < 0).any() else []
    if len(drawn) < len(proper):
        which = "the heaviest" if weighted else "a sample of"
        notes.append(
            f"Lines show {which} {len(drawn):,} of {len(proper):,} edges; the matrix shows all."
        )
    return notes


def _cut_near_the_ends(straight: Points) -> list[Points]:
    """Each line in three pieces, of which the outer two just leave the nodes at its ends."""
    start, end = straight[:, 0], straight[:, 3]
    step = _CLEARANCE * (end - start) / abs(end - start)
    cuts = start, start + step, end - step, end
    return [np.linspace(*ends, 4, axis=1, dtype=np.complex128) for ends in pairwise(cuts)]
