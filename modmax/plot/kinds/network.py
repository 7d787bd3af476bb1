"""The network, with a colour for each community and a shape for each known group."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...base.labels import members
from .. import discs
from ..canvas import Subject, caption
from ..frame import add_key, known_groups
from ..palette import INK, colour
from ..scene import MOST_NODES, Scene
from ..shapes import ROOMY, SHAPES
from ..small_components import in_small_components, pack_below

_KEY_RADIUS, _PACKED_RADIUS = 4, 3  # points: a shape in the key, and a node of a small component


def paint(axes: Axes, subject: Subject) -> None:
    """Draw every node, or if there are too many, a disc for each community."""
    membership = subject.membership()
    small = in_small_components(subject.document.network, membership)
    nodes = np.flatnonzero(~small[membership]).astype(np.int32)
    if len(nodes) > MOST_NODES:
        discs.paint(axes, subject, small)
        return
    scene = Scene(axes, subject, nodes, membership)
    for community, group in enumerate(members(membership)):
        if not small[community]:
            scene.shade(group, community, str(community) if len(group) > 1 else "")
    fills = list(map(colour, membership))
    groups, names = known_groups(subject.truth or [""] * len(membership), len(SHAPES))
    scene.draw_nodes(fills, [SHAPES[group] for group in groups])
    notes = scene.draw_edges(membership) + scene.name_nodes(fills, roomy=len(names) <= ROOMY)
    if subject.truth:
        key = [
            # A marker is scaled to its extent, which would make all the shapes equally wide.
            Line2D([], [], ls="", marker=shape, ms=2 * _KEY_RADIUS * np.abs(shape.vertices).max())
            for shape in SHAPES[: len(names)]
        ]
        for entry in key:
            entry.set(markerfacecolor="#DDDDDD", markeredgecolor=INK, markeredgewidth=0.5)
        add_key(axes, key, names)
    sizes = np.bincount(membership).astype(np.int32)[small]
    depth, packed = pack_below(
        axes, sizes, min(scene.node_radius, _PACKED_RADIUS), "in small components"
    )
    caption(axes, notes + packed, depth)
