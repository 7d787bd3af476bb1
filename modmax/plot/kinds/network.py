"""The network, with a colour for each community and a shape for each known group."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from scipy.spatial import ConvexHull

from ...model.arrays import Floats, Ints
from ...model.labels import members
from ...model.network import Network
from .. import discs
from ..canvas import Subject
from ..frame import add_key, frame, known_groups
from ..layout import place_nodes
from ..naming import name_nodes
from ..palette import GREY, INK, colour

_MOST_NODES = 500  # beyond this a node is a speck, and only communities are drawn
_LARGEST_UNIT = 30  # points, so that a tiny network does not get huge nodes
_NODE = 0.72  # a node's diameter, in the units of the layout
_HALO = 0.75  # how far a community's shading reaches beyond its nodes
# Each marker with the size at which it looks as large as the circle.
_SHAPES = (
    *(("o", 1.0), ("s", 0.88), ("^", 1.1), ("D", 0.8), ("v", 1.1), ("P", 1.05), ("X", 1.05)),
    *(("*", 1.35), ("p", 1.05), ("<", 1.1), (">", 1.1), ("d", 0.95), (".", 1.0)),
)


def paint(axes: Axes, subject: Subject) -> None:
    """Draw every node, or if there are too many, a disc for each community."""
    membership, network = subject.membership(), subject.document.network
    if len(membership) > _MOST_NODES:
        discs.paint(axes, subject)
        return
    places = place_nodes(subject.document, membership, np.random.default_rng(subject.seed))
    unit = frame(axes, places, np.full(len(places), _HALO + 0.3), _LARGEST_UNIT)
    colours = np.array([colour(community) for community in membership])
    for community, nodes in enumerate(members(membership)):
        _shade(axes, places[nodes], community)
    _draw_edges(axes, network, places, membership, colours)
    _draw_nodes(axes, places, colours, subject.truth, _NODE * unit)
    name_nodes(axes, network.nodes, places, colours.tolist(), _NODE, unit)


def _shade(axes: Axes, places: Floats, community: int) -> None:
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    rims = places[:, None] + _HALO * np.column_stack([np.cos(angles), np.sin(angles)])
    hull = ConvexHull(rims.reshape(-1, 2))
    outline = hull.points[hull.vertices]
    axes.fill(*outline.T, color=colour(community), alpha=0.16, linewidth=0, zorder=0)
    if len(places) > 1:
        x, y = outline[outline[:, 1].argmax()]
        axes.text(x, y, str(community), ha="center", va="bottom", color=INK, weight="bold")


def _draw_edges(
    axes: Axes, network: Network, places: Floats, membership: Ints, colours: np.ndarray
) -> None:
    source, target, weight = network.columns()
    inside = membership[source] == membership[target]
    shades = to_rgba_array(np.where(inside, colours[source], GREY).tolist())
    shades[:, :3] *= 0.8  # the light colours would vanish as thin lines
    thinning = min(1, (150 / len(weight)) ** 0.3)  # so that many edges do not merge into a blot
    shades[:, 3] = np.where(inside, 0.9, 0.5 * thinning)
    strength = np.sqrt(abs(weight))
    usual = np.median(strength)
    widths = 0.8 * thinning * np.clip(strength, 0.4 * usual, 4 * usual) / usual
    for drawn, style in (weight > 0, "solid"), (weight < 0, "dashed"):
        ends = np.stack([places[source[drawn]], places[target[drawn]]], axis=1)
        axes.add_collection(
            LineCollection(
                list(ends),
                colors=shades[drawn],
                linewidths=widths[drawn],
                linestyle=style,
                zorder=1,
            )
        )


def _draw_nodes(
    axes: Axes, places: Floats, colours: np.ndarray, truth: list[str] | None, diameter: float
) -> None:
    groups, names = known_groups(truth or [""] * len(places), len(_SHAPES))
    key = []
    for nodes, (marker, size) in zip(members(groups), _SHAPES, strict=False):
        x, y = places[nodes].T
        area = (size * diameter) ** 2
        axes.scatter(x, y, area, colours[nodes], marker=marker, edgecolors=INK, lw=0.4, zorder=2)
        key.append(Line2D([], [], ls="", marker=marker, ms=7 * size, mfc="white", mec=INK, mew=0.6))
    if truth:
        add_key(axes, key, names)
