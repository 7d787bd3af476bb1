"""A network laid out node by node, on which the pictures of communities and of cores build."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import Wedge
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from scipy.spatial import ConvexHull

from ..base.arrays import Ints
from ..base.figures import counted
from ..problem.network import Network
from .canvas import Subject, legible
from .edges import draw_edges
from .frame import frame
from .layout import Links, place_nodes
from .naming import Labeller, text_width
from .palette import GREY, INK, colour, ink_on

MOST_NODES = 500  # beyond this a node is a speck

_LARGEST_UNIT = 30  # points, so that a tiny network does not get huge nodes
_RADIUS = 0.36  # of a node, in the units of the layout
_RING, _RING_WIDTH = 0.47, 0.15  # a ring around a node, which passing edges must clear
_OUTLINE = 0.4  # points
_HALO = 0.75  # how far shading reaches beyond the centres of its nodes
_ALL_NAMED = 80  # unless asked for, more names than this would hide the network
_FEW_NAMED = 15  # how many are named then
_SMALLEST, _LARGEST = 4.5, 8  # sizes of names, in points


class Scene:
    """Some of the network's nodes, with each group in a place of its own.

    Methods take arrays over all nodes, and number nodes as the network does.
    """

    def __init__(self, axes: Axes, subject: Subject, nodes: Ints, groups: Ints) -> None:
        self._axes, self._subject, self._nodes = axes, subject, nodes
        self._network = _induced(subject.document.network, nodes)
        links = Links.between(self._network, np.arange(len(nodes), dtype=np.int32))
        self._groups = np.unique(groups[nodes], return_inverse=True)[1].astype(np.int32)
        self._places = place_nodes(links, self._groups, np.random.default_rng(subject.seed))
        unit = frame(axes, self._places, np.full(len(nodes), _HALO + 0.3), _LARGEST_UNIT)
        self._labeller = Labeller(axes, self._places, np.full(len(nodes), _RADIUS), unit)
        self.node_radius = _RADIUS * unit  # in points

    def shade(
        self, nodes: Ints, community: int | None, heading: str, line: str | None = None
    ) -> None:
        """Tint the ground around some nodes in a community's colour, and outline it in a style."""
        angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
        halo = _HALO if community is not None or line else _RING
        rims = self._places[self._indices(nodes)][:, None] + halo * np.column_stack(
            [np.cos(angles), np.sin(angles)]
        )
        hull = ConvexHull(rims.reshape(-1, 2))
        outline = hull.points[hull.vertices]
        tint = "none" if community is None else to_rgba(colour(community), 0.16)
        edge = "none" if not line else GREY if community is None else colour(community)
        self._axes.fill(*outline.T, fc=tint, ec=edge, lw=1.3, ls=line or "solid", zorder=0)
        if heading:
            self._labeller.outside(outline, heading, 8)

    def ring(self, nodes: Ints, left: str, right: str) -> None:
        """Put a ring of two colours around each of some nodes."""
        for x, y in self._places[self._indices(nodes)]:
            for start, fill in (90, left), (270, right):
                half = Wedge((x, y), _RING, start, start + 180, width=_RING_WIDTH)
                half.set(facecolor=fill, zorder=2)
                self._axes.add_patch(half)

    def draw_edges(self, membership: Ints) -> list[str]:
        """Colour the edges inside communities, and return notes for the caption."""
        return draw_edges(self._axes, self._network, self._places, membership[self._nodes])

    def draw_nodes(self, fills: Sequence[str], shapes: Sequence[Path]) -> None:
        """Draw each node as a shape of about radius 1."""
        placed = [
            shapes[node].transformed(Affine2D().scale(_RADIUS).translate(x, y))
            for node, (x, y) in zip(self._nodes, self._places, strict=True)
        ]
        colours = [fills[node] for node in self._nodes]
        self._marks = PathCollection(
            placed, facecolors=colours, edgecolors=INK, linewidths=_OUTLINE, zorder=2
        )
        self._axes.add_collection(self._marks, autolim=False)

    def name_nodes(self, fills: Sequence[str], roomy: bool, few: Ints | None = None) -> list[str]:
        """Name nodes, inside them if their shapes are roomy, and return notes for the caption.

        If no number was asked for and not all have room, `few` are named, or else each group's hub.
        """
        asked, count = self._subject.labels, len(self._nodes)
        names = list(map(legible, self._network.nodes))
        widest = max(text_width(name, 1) for name in ["00", *names])
        inner_size = min(_LARGEST, 1.4 * self.node_radius / widest) if roomy else 0
        ranked = self._indices(self._subject.strongest(self._nodes))[:asked]
        if inner_size >= _SMALLEST:
            for index in ranked:
                (x, y), ink = self._places[index], ink_on(fills[self._nodes[index]])
                style = {"size": inner_size, "color": ink, "ha": "center", "va": "center_baseline"}
                self._axes.text(x, y, names[index], style)
            return []

        crowded = asked is None and count > _ALL_NAMED
        if crowded:
            ranked = (self._hubs_first(ranked) if few is None else self._indices(few))[:_FEW_NAMED]
        size = 7 if len(ranked) <= 2 * _FEW_NAMED else 5 if len(ranked) <= 150 else 4
        named = [i for i in ranked if self._labeller.beside(i, names[i], size, optional=crowded)]
        if len(named) in (0, count) or (crowded and few is not None):
            return []
        self._marks.set_linewidth(np.where(np.isin(range(count), named), 1.3, _OUTLINE).tolist())
        which = "nodes of high" if crowded else f"the {counted(len(named), 'node')} of highest"
        return [f"Names, and bold outlines, mark {which} degree."]

    def _indices(self, nodes: Ints) -> Ints:
        """The positions of some of the network's nodes among those of the scene."""
        return np.searchsorted(self._nodes, nodes).astype(np.int32)

    def _hubs_first(self, ranked: Ints) -> Ints:
        """Move the first node of each group to the front."""
        _, hubs = np.unique(self._groups[ranked], return_index=True)
        return np.concatenate([ranked[hubs], np.delete(ranked, hubs)])


def _induced(network: Network, nodes: Ints) -> Network:
    """The network among some nodes, given in order."""
    source, target, weight = network.columns()
    kept = np.isin(source, nodes) & np.isin(target, nodes)
    ends = (np.searchsorted(nodes, end[kept]).tolist() for end in (source, target))
    return Network(
        [network.nodes[node] for node in nodes], next(ends), next(ends), weight[kept].tolist()
    )
