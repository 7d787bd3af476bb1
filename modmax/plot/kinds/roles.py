"""Each node's participation coefficient and z-score, as in Guimerà and Amaral (Nature, 2005)."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...analysis.tables.nodes import node_table
from ...base.arrays import Floats, Ints
from ..canvas import Subject, legible, narrow, points_of, set_size, strongest
from ..keys import key_to_communities, key_to_sides
from ..naming import Labeller
from ..palette import GREY, INK, colour
from ..scene import MOST_MARKS, MOST_NODES
from ..shapes import SHAPES

_HUB = 2.5  # the z-score from which that paper calls a node a hub
# Its roles: where each ends along the participation, for other nodes and for hubs.
_ROLES = ({"R1": 0.05, "R2": 0.62, "R3": 0.8, "R4": 1}, {"R5": 0.3, "R6": 0.75, "R7": 1})
_NAMED = 10  # unless more or fewer names are asked for


def paint(axes: Axes, subject: Subject) -> list[str]:
    """A point for each node, among the regions of the seven roles."""
    membership, table = subject.membership(), node_table(subject.document)
    places = np.array([table["participation"], table["z_score"]], np.float64).T
    second, width = subject.second_side(), points_of(axes)[0]
    set_size(axes, width, 0.75 * width)
    radius = float(np.clip(width / 8 / np.sqrt(len(places)), 1, 3))
    for side, marker in (~second, "o"), (second, "s"):
        nodes = np.flatnonzero(side)[::-1]
        axes.scatter(
            places[nodes, 0],
            places[nodes, 1],
            s=4 * radius**2,
            c=list(map(colour, membership[nodes])),
            marker=marker,
            edgecolors=INK,
            linewidths=radius / 10,
            rasterized=len(places) > MOST_MARKS,
            zorder=2,
        )
    _draw_regions(axes, min(-1, places[:, 1].min()), max(_HUB + 0.5, places[:, 1].max()))
    notes = [
        "The roles are those of Guimerà and Amaral: R1 ultra-peripheral, R2 peripheral, "
        "R3 connector, R4 kinless, and among hubs R5 provincial, R6 connector, R7 kinless."
    ]
    notes += _name(axes, subject, places, radius)
    if subject.document.problem.signed:
        notes.append("Both figures are of the positive edges.")
    notes += key_to_communities(axes, int(membership.max()) + 1)
    if second.any():
        key_to_sides(axes, SHAPES)
        notes.append("A z-score compares a node with its own side.")
    return notes + subject.about_layers()


def _draw_regions(axes: Axes, low: float, high: float) -> None:
    low, high = low - (high - low) / 10, high + (high - low) / 10
    axes.set(xlim=(-0.03, 1), ylim=(low, high), xlabel="participation coefficient")
    axes.set_ylabel("z-score within the community")
    line: dict[str, Any] = {"color": GREY, "lw": 0.5, "zorder": 1}
    axes.plot([-0.03, 1], [_HUB, _HUB], **line)
    for ends, edge, side in zip(_ROLES, (low, high), ("bottom", "top"), strict=True):
        start = -0.03
        for role, end in ends.items():
            axes.plot([end, end], [edge, _HUB], **line)
            y = edge + (_HUB - edge) / abs(_HUB - edge) * (high - low) / 80
            axes.text((start + end) / 2, y, role, color=GREY, ha="center", va=side)
            start = end


def _name(axes: Axes, subject: Subject, places: Floats, radius: float) -> list[str]:
    """Name the nodes of highest degree that have room, and return notes for the caption."""
    labeller, short = Labeller(axes, places, np.full(len(places), radius)), narrow(axes)
    asked = _NAMED // (1 + short) if subject.labels is None else min(subject.labels, MOST_NODES)
    ranked: Ints = strongest(subject.network, np.arange(len(places), dtype=np.int32))[:asked]
    names = subject.network.nodes
    named = sum(
        labeller.beside(node, legible(names[node], short), 5.5 if short else 7, optional=True)
        for node in ranked.tolist()
    )
    return ["Names mark nodes of high degree."] * (0 < named < len(places))
