"""A partition of a multilayer network: how its nodes move, and each layer's own score."""

from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from ..base.arrays import Floats, Ints, totals
from ..base.labels import by_size
from ..document.document import Document
from ..problem.layers import Edges, couplings, each_layer
from ..problem.network import Network, Problem
from ..problem.objectives import objective_of
from ..problem.terms import community_scores


class LayerFigures(NamedTuple):
    """One layer on its own, under the best partition."""

    edges: int
    communities: int  # among its nodes that have an edge
    score: float | None  # a layer without edges has no modularity


def labels_by_layer(document: Document) -> Ints:
    """The best partition, with a row for each layer and a column for each node."""
    size, membership = len(document.network.nodes), document.partitions[0].membership
    shape = len(document.network.layers) or 1, size
    return np.broadcast_to(np.array(membership, np.int32).reshape(-1, size), shape)


def flexibility(document: Document) -> Floats | None:
    """The share of each node's couplings that lie between communities, if there are any."""
    network, problem = document.network, document.problem
    if not (document.partitions and problem.coupled and len(network.layers) > 1):
        return None
    membership, size = np.array(document.partitions[0].membership), len(network.nodes)
    one, other = couplings(network, problem)
    changes = totals(one % size, 1.0 * (membership[one] != membership[other]), size)
    return np.asarray(changes / (len(one) // size))


def persistence(document: Document, labels: list[int] | None = None) -> float | None:
    """The share of all couplings that lie inside a community, by default of the best partition."""
    if not (document.problem.coupled and (labels or document.partitions)):
        return None
    membership = np.array(labels or document.partitions[0].membership)
    one, other = couplings(document.network, document.problem)
    return float(np.mean(membership[one] == membership[other])) if len(one) else None


def layer_figures(document: Document) -> list[LayerFigures]:
    """Those of each layer in order, or none if there are no layers or no partition."""
    network, problem = document.network, document.problem
    if not (network.layers and document.partitions):
        return []
    layers = (edges for _, edges in each_layer(network, problem))
    return [
        LayerFigures(
            len(edges.weight),
            len(np.unique(labels[np.append(edges.source, edges.target)])),
            _own_score(document, edges, labels),
        )
        for edges, labels in zip(layers, labels_by_layer(document), strict=True)
    ]


def _own_score(document: Document, edges: Edges, labels: Ints) -> float | None:
    problem, (_, source, target, weight, second) = document.problem, edges
    if not len(weight) and objective_of(problem).is_modularity:
        return None
    alone = Problem(
        objective=problem.objective,
        resolution=problem.resolution,
        directed=problem.directed,
        bipartite=problem.bipartite,
        signed=bool((weight < 0).any()),
    )
    layer = Network(document.network.nodes, source.tolist(), target.tolist(), weight.tolist())
    if second is not None:
        layer = replace(layer, isolated_targets=np.flatnonzero(second).tolist())
    return float(community_scores(layer, alone, by_size(labels)).sum())
