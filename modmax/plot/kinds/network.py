"""The network, with a colour for each community and a shape for each known group or side."""

import numpy as np
from matplotlib.axes import Axes

from ...base.labels import members
from .. import discs
from ..canvas import Subject
from ..keys import key_to_communities, key_to_shapes, key_to_sides, known_groups
from ..palette import colour, paler
from ..scene import MOST_NODES, Scene
from ..shapes import ROOMY, SHAPES
from ..small_components import in_small_components, pack_below

_PACKED_RADIUS = 3  # points: a node of a small component


def paint(axes: Axes, subject: Subject) -> list[str]:
    """Draw every node, or if there are too many to lay out, a disc for each community."""
    membership = subject.membership()
    if subject.positions is not None:
        scene = Scene(axes, subject, np.arange(len(membership), dtype=np.int32), membership)
        return _draw(axes, subject, scene)
    small = in_small_components(subject.network, membership)
    nodes = np.flatnonzero(~small[membership]).astype(np.int32)
    if len(nodes) > MOST_NODES:
        return discs.paint(axes, subject, small)
    scene = Scene(axes, subject, nodes, membership)
    for community, group in enumerate(members(membership)):
        if not small[community]:
            scene.shade(group, community, str(community) if len(group) > 1 else "")
    notes, sizes = _draw(axes, subject, scene), np.bincount(membership).astype(np.int32)[small]
    radius = min(scene.node_radius, _PACKED_RADIUS)
    return notes + pack_below(axes, sizes, radius, "in small components")


def _draw(axes: Axes, subject: Subject, scene: Scene) -> list[str]:
    """Draw the nodes and edges of a scene, with their names and keys."""
    membership, second = subject.membership(), subject.second_side()
    fills, notes = list(map(colour, membership)), scene.draw_edges(membership)
    groups, names = known_groups(subject.truth or [""] * len(membership), len(SHAPES))
    if not subject.truth:
        groups = second.astype(np.int32)
    elif second.any():
        fills = [paler(fill) if pale else fill for fill, pale in zip(fills, second, strict=True)]
        notes.append("Nodes of the second side are paler.")
    scene.draw_nodes(fills, [SHAPES[group] for group in groups])
    notes += scene.name_nodes(fills, roomy=len(names) <= ROOMY)
    if not scene.laid_out:
        notes += key_to_communities(axes, int(membership.max()) + 1)
    if subject.truth:
        key_to_shapes(axes, SHAPES[: len(names)], names, "Known group")
    elif second.any():
        key_to_sides(axes, SHAPES)
    return notes
