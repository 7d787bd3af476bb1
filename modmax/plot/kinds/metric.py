"""The fractional distances of the linear program, with the nodes ordered by community."""

import igraph
import numpy as np
from matplotlib.axes import Axes
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from ...base.arrays import Floats
from ...base.errors import InputError
from ...document.document import Document, Metric
from ...problem.layers import unfolded
from ..blocks import add_scale, mark_communities, name_lines
from ..canvas import Subject

_MOST_NODES = 1000  # about one for each pixel


def paint(axes: Axes, subject: Subject) -> list[str]:
    """Within a community, or if there is no partition, near nodes stand side by side."""
    document = subject.document
    if document.metric is None:
        raise InputError("there is no metric to draw; modmax-lp adds one")
    names = subject.network.nodes
    membership = subject.membership() if document.partitions else np.zeros(len(names), np.int32)
    stride = -(-len(names) // _MOST_NODES)
    nodes = np.argsort(membership, kind="stable")[::stride].astype(np.int32)
    distance = distances(document, document.metric, nodes.tolist())
    tree = linkage(squareform(distance, checks=False), "average") if len(nodes) > 1 else None
    order = np.zeros(1, np.int32) if tree is None else leaves_list(tree)
    order = order[np.argsort(membership[nodes[order]], kind="stable")]
    nodes, count = nodes[order], len(nodes)

    image = axes.imshow(
        distance[np.ix_(order, order)],
        aspect="auto",
        cmap="Blues_r",
        vmin=0,
        vmax=1,
        extent=(0, count, count, 0),
        interpolation="none",
    )
    add_scale(axes, image, "distance: 0 is together, 1 is apart")
    axes.set_xticks([])
    some = name_lines(axes, axes.yaxis, subject, subject.network, nodes)
    if document.partitions:
        mark_communities(axes, membership[nodes], membership[nodes])
    which = f"{count:,} of the {len(names):,} nodes" if stride > 1 else "Nodes"
    by = "community" if document.partitions else "distance"
    notes = [f"{which}, by {by}."] + ["Only some rows, of high degree, are named."] * some
    return notes + subject.about_layers()


def distances(document: Document, metric: Metric, nodes: list[int]) -> Floats:
    """The shortest paths between some nodes, capped at 1."""
    network, problem = unfolded(document.network, document.problem)
    together = problem.together
    edges = [*zip(network.source, network.target, strict=True), *together]
    lengths = metric.lengths + [0.0] * len(together)
    # No edge of full length shortens a path, and without them most searches end early.
    short = [index for index, length in enumerate(lengths) if length < 1]
    graph = igraph.Graph(len(network.nodes), [edges[index] for index in short])
    distance = graph.distances(nodes, nodes, weights=[lengths[index] for index in short] or None)
    return np.minimum(np.array(distance, np.float64), 1)
