"""The fractional distances of the linear program, with the nodes ordered by community."""

import igraph
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from ...model.arrays import Floats, Ints
from ...model.document import Document, Metric
from ...model.errors import InputError
from ..canvas import Subject, legible
from ..palette import INK, colour

_MOST_NODES = 1000  # about one for each pixel
_MOST_NAMED = 120  # rows that are high enough for a name
_STRIP = 0.018  # the thickness of the band of communities, as a share of the side


def paint(axes: Axes, subject: Subject) -> None:
    """Within a community, or if there is no partition, near nodes stand side by side."""
    document = subject.document
    if document.metric is None:
        raise InputError("there is no metric to draw; modmax-lp adds one")
    names = document.network.nodes
    membership = subject.membership() if document.partitions else np.zeros(len(names), np.int32)
    stride = -(-len(names) // _MOST_NODES)
    nodes = np.argsort(membership, kind="stable")[::stride]
    distance = distances(document, document.metric, nodes.tolist())
    tree = linkage(squareform(distance, checks=False), "average") if len(nodes) > 1 else None
    order = np.zeros(1, np.int32) if tree is None else leaves_list(tree)
    order = order[np.argsort(membership[nodes[order]], kind="stable")]
    nodes, count = nodes[order], len(nodes)

    image = axes.imshow(
        distance[np.ix_(order, order)],
        cmap="Blues_r",
        vmin=0,
        vmax=1,
        extent=(0, count, count, 0),
        interpolation="none",
    )
    bar = axes.figure.colorbar(image, axes.inset_axes((1.03, 0.25, 0.025, 0.5)))
    bar.set_label("distance: 0 is together, 1 is apart")
    axes.set(xticks=[], yticks=[])
    if len(names) <= _MOST_NAMED:
        labels = [legible(names[node]) for node in nodes]
        axes.set_yticks(np.arange(count) + 0.5, labels, size=min(8, 420 / count))
        axes.tick_params(length=0)
    caption = "nodes by community" if document.partitions else "nodes"
    if stride > 1:
        caption += f" ({count:,} of {len(names):,})"
    axes.set_xlabel(caption, labelpad=28 if document.partitions else 4)
    if document.partitions:
        _mark_communities(axes, membership[nodes])


def distances(document: Document, metric: Metric, nodes: list[int]) -> Floats:
    """The shortest paths between some nodes, capped at 1."""
    network, together = document.network, document.problem.together
    edges = [*zip(network.source, network.target, strict=True), *together]
    lengths = metric.lengths + [0.0] * len(together)
    # No edge of full length shortens a path, and without them most searches end early.
    short = [index for index, length in enumerate(lengths) if length < 1]
    graph = igraph.Graph(len(network.nodes), [edges[index] for index in short])
    distance = graph.distances(nodes, nodes, weights=[lengths[index] for index in short] or None)
    return np.minimum(np.array(distance, np.float64), 1)


def _mark_communities(axes: Axes, membership: Ints) -> None:
    count = len(membership)
    thickness = _STRIP * count
    communities, starts, sizes = np.unique(membership, return_index=True, return_counts=True)
    for community, start, size in zip(communities, starts, sizes, strict=True):
        corner = start, count + thickness / 3
        axes.add_patch(Rectangle(corner, size, thickness, fc=colour(community), clip_on=False))
        axes.add_patch(Rectangle((start, start), size, size, fill=False, ec=INK, lw=0.5))
        if size > 1.2 * thickness:
            x, y = start + size / 2, count + 1.7 * thickness
            axes.text(x, y, str(community), size=7, ha="center", va="top")
