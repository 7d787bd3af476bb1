"""A network drawn node by node, on which the pictures of communities and of cores build."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform
from scipy.spatial import ConvexHull

from ..base.arrays import Ints
from ..base.figures import counted
from ..problem.network import Network
from .canvas import Subject, legible, narrow, strongest, text_width
from .edges import draw_edges
from .frame import frame, frame_positions
from .layout import Links, place_nodes
from .naming import Labeller
from .palette import GREY, INK, colour, ink_on
from .shapes import half_ring

MOST_NODES = 500  # that are laid out; beyond this a node is a speck
MOST_MARKS = 5000  # that a file holds one by one; more become an image within it

_LARGEST_UNIT = 30  # points, so that a tiny network does not get huge nodes
_RADIUS = 0.36  # of a node, in the units of the layout
_OUTLINE = 0.4  # points
_HALO = 0.75  # how far shading reaches beyond the centres of its nodes
_ALL_NAMED = 80  # unless asked for, more names than this would hide the network
_FEW_NAMED = 15  # how many are named then
_SMALLEST, _LARGEST = 4.5, 8  # sizes of names, in points


class Scene:
    """Some of the network's nodes: at their given positions, or each group in a place of its own.

    Methods take arrays over all nodes, and number nodes as the network does.
    """

    def __init__(self, axes: Axes, subject: Subject, nodes: Ints, groups: Ints) -> None:
        self._axes, self._subject, self._nodes = axes, subject, nodes
        self._network = _induced(subject.network, nodes)
        self._groups = np.unique(groups[nodes], return_inverse=True)[1].astype(np.int32)
        self._second, self.laid_out = subject.second_side(), subject.positions is None
        if subject.positions is None:
            links = Links.between(self._network, np.arange(len(nodes), dtype=np.int32))
            self._places = place_nodes(links, self._groups, np.random.default_rng(subject.seed))
            unit = frame(axes, self._places, np.full(len(nodes), _HALO + 0.3), _LARGEST_UNIT)
            self.node_radius = _RADIUS * unit  # in points
        else:
            self._places = subject.positions[nodes]
            self.node_radius = frame_positions(axes, self._places)
        self._labeller = Labeller(axes, self._places, np.full(len(nodes), 1.1 * self.node_radius))

    def shade(
        self, nodes: Ints, community: int | None, heading: str, line: str | None = None
    ) -> None:
        """Tint the ground around a group in a community's colour, and outline it in a style.

        At given positions groups mingle, so nothing is drawn.
        """
        if not self.laid_out:
            return
        angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
        circle = _HALO * np.column_stack([np.cos(angles), np.sin(angles)])
        hull = ConvexHull((self._places[self._indices(nodes)][:, None] + circle).reshape(-1, 2))
        outline = hull.points[hull.vertices]
        tint = "none" if community is None else to_rgba(colour(community), 0.16)
        edge = "none" if not line else GREY if community is None else colour(community)
        width = min(1.3, self.node_radius / 3)
        self._axes.fill(*outline.T, fc=tint, ec=edge, lw=width, ls=line or "solid", zorder=0)
        if heading:
            self._labeller.outside(outline, heading, 6.5 if narrow(self._axes) else 8)

    def mark(self, node: int, letter: str) -> None:
        """Put a bold letter beside a node."""
        index = int(np.searchsorted(self._nodes, node))
        self._labeller.beside(index, letter, 6.5 if narrow(self._axes) else 8, weight="bold")

    def ring(self, nodes: Ints, left: str, right: str) -> None:
        """Put a ring of two colours around each of some nodes."""
        for side, fill in (-1, left), (1, right):
            shapes = [half_ring(side, square) for square in self._second[nodes].tolist()]
            self._stamp(shapes, self._indices(nodes), facecolors=fill, linewidths=0, gid="ring")

    def draw_edges(self, membership: Ints) -> list[str]:
        """Colour the edges inside communities, and return notes for the caption."""
        return draw_edges(
            self._axes, self._network, self._places, membership[self._nodes], self.laid_out
        )

    def draw_nodes(self, fills: Sequence[str], shapes: Sequence[Path]) -> None:
        """Draw each node as a shape of about radius 1."""
        self._outline = min(_OUTLINE, self.node_radius / 8)
        self._marks = self._stamp(
            [shapes[node] for node in self._nodes],
            np.arange(len(self._nodes), dtype=np.int32),
            facecolors=[fills[node] for node in self._nodes],
            edgecolors=INK,
            linewidths=self._outline,
            rasterized=len(self._nodes) > MOST_MARKS,
            gid="nodes",
        )

    def name_nodes(self, fills: Sequence[str], roomy: bool, few: Ints | None = None) -> list[str]:
        """Name nodes, inside them if their shapes are roomy, and return notes for the caption.

        If no number was asked for and not all have room, `few` are named, or else each group's hub.
        """
        subject, count, short = self._subject, len(self._nodes), narrow(self._axes)
        asked, names = subject.labels, self._network.nodes
        ranked = self._indices(strongest(subject.network, self._nodes))[:asked]
        if roomy and count <= MOST_NODES and self._named_inside(ranked, fills):
            return []
        crowded = asked is None and count > _ALL_NAMED // (1 + short)
        if crowded:
            ranked = self._hubs_first(ranked) if few is None else self._indices(few)
        wanted = ranked[: _FEW_NAMED // (1 + short) if crowded else MOST_NODES].tolist()
        size: float = 7 if len(wanted) <= 2 * _FEW_NAMED else 5 if len(wanted) <= 150 else 4
        size = subject.readable(min(size, 5.5) if short else size)
        optional = crowded or count > MOST_NODES or (subject.in_print and len(wanted) > _FEW_NAMED)
        beside = self._labeller.beside
        named = [i for i in wanted if beside(i, legible(names[i], short), size, optional=optional)]
        if len(named) in (0, count) or (crowded and few is not None):
            return []
        bold = np.isin(range(count), named)
        self._marks.set_linewidth((self._outline * np.where(bold, 3, 1)).tolist())
        if not crowded and len(named) == len(ranked):
            which = f"the {counted(len(named), 'node')} of highest degree"
        else:
            which = "nodes of high degree" if crowded else "the nodes that have room for a name"
        return [f"Names, and bold outlines, mark {which}."]

    def _named_inside(self, indices: Ints, fills: Sequence[str]) -> bool:
        """Write names inside nodes if every name would fit, and tell whether they do."""
        names = list(map(legible, self._network.nodes))
        size = min(_LARGEST, 1.6 * self.node_radius / max(text_width(n, 1) for n in ["00", *names]))
        if size < self._subject.readable(_SMALLEST):
            return False
        for index in indices:
            (x, y), ink = self._places[index], ink_on(fills[self._nodes[index]])
            style = {"size": size, "color": ink, "ha": "center", "va": "center_baseline"}
            self._axes.text(x, y, names[index], style)
        return True

    def _stamp(self, shapes: list[Path], indices: Ints, **style: Any) -> PathCollection:
        marks = PathCollection(
            shapes,
            [self.node_radius**2],
            offsets=self._places[indices],
            offset_transform=self._axes.transData,
            transform=IdentityTransform(),
            zorder=2,
            **style,
        )
        self._axes.add_collection(marks, autolim=False)
        return marks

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
