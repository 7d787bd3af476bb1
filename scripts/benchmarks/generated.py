"""Seeded networks, and igraph's view of a real one."""

import math
import random
import time
from pathlib import Path

import igraph
import numpy as np
from scipy.spatial import KDTree

from modmax.formats.load import load


def planted(nodes: int, edges: int) -> igraph.Graph:
    """Communities of about 1,000 nodes with uneven degrees, and 30% of the edges between them."""
    rng = np.random.default_rng(0)
    pull = rng.pareto(2.5, nodes) + 1
    one, other = rng.choice(nodes, (2, int(edges * 1.1)), p=pull / pull.sum())
    size = min(1000, nodes // 10)
    near = rng.random(len(one)) > 0.3
    other[near] = np.minimum(one[near] // size * size + other[near] % size, nodes - 1)
    pairs = np.unique(np.sort(np.c_[one, other][one != other], axis=1), axis=0)
    return igraph.Graph(nodes, rng.permutation(pairs)[:edges].tolist())


def neighbours(nodes: int, each: int = 10) -> igraph.Graph:
    """Points from 25 Gaussians in 7 dimensions, each joined to its nearest, as cells are."""
    rng = np.random.default_rng(0)
    points = rng.normal(scale=2, size=(25, 7))[rng.integers(25, size=nodes)]
    points += rng.normal(size=points.shape)
    nearest = np.asarray(KDTree(points).query(points, each + 1)[1])[:, 1:]
    pairs = np.c_[np.repeat(np.arange(nodes), each), nearest.ravel()]
    return igraph.Graph(nodes, np.unique(np.sort(pairs, axis=1), axis=0).tolist())


def families() -> dict[str, igraph.Graph]:
    """One small network of each of several kinds."""
    random.seed(0)  # igraph draws from this generator
    blocks = [[0.2 if a == b else 0.01 for a in range(10)] for b in range(10)]
    dense = igraph.Graph.Full(60)
    dense.es["weight"] = [
        random.lognormvariate(0.3 * (u % 4 == v % 4), 1) for u, v in dense.get_edgelist()
    ]
    return {
        "planted partition": igraph.Graph.SBM(blocks, [40] * 10),
        "preferential attachment": igraph.Graph.Barabasi(100, 3),
        "preferential attachment, larger": igraph.Graph.Barabasi(400, 3),
        "grid": igraph.Graph.Lattice([20, 20], circular=False),
        "tree with hubs": igraph.Graph.Barabasi(2000, 1),
        "dense, weighted": dense,
    }


def correlations(nodes: int) -> igraph.Graph:
    """Correlations to three places, of 200 noisy samples of one of six signals at each node."""
    rng = np.random.default_rng(0)
    signals = rng.normal(size=(6, 200))[rng.integers(6, size=nodes)]
    series = rng.uniform(0.1, 0.9, (nodes, 1)) * signals + rng.normal(size=signals.shape)
    graph = igraph.Graph.Full(nodes)
    graph.es["weight"] = np.corrcoef(series)[np.triu_indices(nodes, 1)].round(3).tolist()
    return graph


def written(graph: igraph.Graph, path: Path) -> Path:
    """Write a graph as an edge list."""
    weights = graph.es["weight"] if graph.is_weighted() else [""] * graph.ecount()
    lines = zip(graph.get_edgelist(), weights, strict=True)
    path.write_text("".join(f"{u} {v} {weight}".strip() + "\n" for (u, v), weight in lines))
    return path


def as_igraph(path: Path) -> igraph.Graph:
    """The network that modmax reads from a file."""
    read = load(path).network
    graph = igraph.Graph(len(read.nodes), list(zip(read.source, read.target, strict=True)))
    graph.es["weight"] = read.weight
    return graph


def leiden(graph: igraph.Graph) -> float:
    """The modularity of one run of Leiden, to convergence."""
    weights = "weight" if graph.is_weighted() else None
    found = graph.community_leiden("modularity", weights=weights, n_iterations=-1)
    return float(graph.modularity(found.membership, weights=weights))


def leiden_within(graph: igraph.Graph, seconds: float) -> float:
    """The best modularity that Leiden reaches in the time. It starts anew when it stops gaining."""
    weights = "weight" if graph.is_weighted() else None
    random.seed(0)
    deadline, best, last, labels = time.perf_counter() + seconds, -math.inf, -math.inf, None
    while True:
        labels = graph.community_leiden(
            "modularity", weights=weights, initial_membership=labels, n_iterations=1
        ).membership
        if time.perf_counter() > deadline and best > -math.inf:
            return best
        score = float(graph.modularity(labels, weights=weights))
        best = max(best, score)
        last, labels = (score, labels) if score > last else (-math.inf, None)
