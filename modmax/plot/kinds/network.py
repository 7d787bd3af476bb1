"""The network, with a colour for each community and a shape for each known group or side."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from ...base.errors import InputError
from ...base.labels import members
from .. import discs
from ..canvas import Subject, legible, narrow
from ..keys import key_to_communities, key_to_shapes, key_to_sides, known_groups
from ..layout import Links, place_nodes
from ..palette import colour, paler
from ..scene import MOST_NODES, Scene
from ..shapes import ROOMY, SHAPES
from ..small_components import in_small_components, pack_below

_MOST_PANELS = 12  # and half as many on a narrow page
_PACKED_RADIUS = 3  # points: a node of a small component


def paint(axes: Axes, subject: Subject) -> list[str]:
    """Coupled layers get a panel each, and shared ones lie on top of each other."""
    if subject.document.problem.coupled:
        return _draw_panels(axes, subject)
    return _draw_whole(axes, subject) + subject.about_layers()


def _draw_panels(axes: Axes, subject: Subject) -> list[str]:
    """Some evenly spaced layers side by side, with each node at the same place in all."""
    network, membership, places = subject.document.network, subject.membership(), subject.positions
    size, count = len(network.nodes), len(network.layers)
    if places is None:
        if size > MOST_NODES:
            raise InputError(
                f"layers of over {MOST_NODES} nodes need --positions; or choose --kind layers"
            )
        groups = np.unique(subject.usual_communities(), return_inverse=True)[1].astype(np.int32)
        links = Links.between(network, np.arange(size, dtype=np.int32))
        places = place_nodes(links, groups, np.random.default_rng(subject.seed))
    shown = np.unique(np.linspace(0, count - 1, _MOST_PANELS // (1 + narrow(axes))).round()).astype(
        int
    )
    places = places - places.min(axis=0)
    places = places / (places.max() or 1)
    width, height = np.maximum(places.max(axis=0), 0.3)
    across = len(shown) if len(shown) <= 3 else int(np.ceil(np.sqrt(len(shown))))
    rows, columns = np.divmod(np.arange(len(shown)), across)
    corners = np.zeros((count, 2))
    corners[shown] = np.column_stack([columns * (width + 0.15), -rows * (height + 0.3)])
    tiled = (corners[:, None] + places).reshape(-1, 2)
    subject = replace(subject, positions=tiled, labels=subject.labels or 0)
    copies = (size * shown[:, None] + np.arange(size)).ravel().astype(np.int32)
    scene = Scene(axes, subject, copies, membership)
    for layer in shown:
        top, above = tuple(corners[layer] + (width / 2, height)), (0, scene.node_radius + 3)
        name = legible(network.layers[layer], short=True)
        axes.annotate(
            name, top, above, textcoords="offset points", ha="center", annotation_clip=False
        )
    which = "each layer" if len(shown) == count else f"{len(shown)} of the {count:,} layers"
    return [
        f"A panel for {which}, with the nodes in the same places.",
        *_draw(axes, subject, scene),
    ]


def _draw_whole(axes: Axes, subject: Subject) -> list[str]:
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
