"""CPM and the modularity of Rubinov and Sporns, against the tools that people score them with."""

import bct
import igraph
import leidenalg
import numpy as np
import pytest

from modmax.base.labels import by_size
from modmax.problem.objective import Objective
from modmax.record.results import scored
from modmax.verify.exact import ExactObjective
from tests.oracles import document_of, modularity, random_document, variant_document


def assert_scores(document, labels, expected):
    """By the solvers and by the checker."""
    assert scored(document, [labels], "")[0].score == pytest.approx(expected, abs=1e-11)
    exact = ExactObjective(document.network, document.problem).score(labels.astype(np.int64))
    assert float(exact) == pytest.approx(expected, abs=1e-11)


def random_labels(seed, size):
    return by_size(np.random.default_rng(seed).integers(4, size=size))


def as_igraph(document):
    network = document.network
    edges = list(zip(network.source, network.target, strict=True))
    graph = igraph.Graph(len(network.nodes), edges, directed=document.problem.directed)
    graph.es["weight"] = network.weight
    return graph


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("signed", [False, True])
@pytest.mark.parametrize("resolution", [0, 0.3, 2])
def test_cpm_agrees_with_leidenalg(directed, signed, resolution):
    variant = {"directed": directed, "signed": signed, "resolution": resolution}
    document = random_document(1, nodes=14, weights="real", objective="cpm", **variant)
    labels = random_labels(1, 14)
    quality = leidenalg.CPMVertexPartition(
        as_igraph(document), labels.tolist(), "weight", resolution_parameter=resolution
    ).quality()
    assert_scores(document, labels, quality if directed else quality / 2)


def test_bipartite_cpm_agrees_with_leidenalg():
    document = random_document(
        2, nodes=14, density=0.8, weights=True, bipartite=True, resolution=0.7, objective="cpm"
    )
    labels, types = random_labels(2, 14), np.isin(range(14), document.network.target)
    layers = leidenalg.CPMVertexPartition.Bipartite(
        as_igraph(document),
        resolution_parameter_01=0.7,
        types=types.astype(int).tolist(),
        weights="weight",
    )
    for layer in layers:
        layer.set_membership(labels.tolist())
    both, first, second = (layer.quality() for layer in layers)
    assert_scores(document, labels, (both - first - second) / 2)


@pytest.mark.filterwarnings("ignore:divide by zero")  # bctpy's, where a sign is absent
@pytest.mark.parametrize("signs", [(1,), (-1,), (1, 1, -1)])
def test_rubinov_sporns_agrees_with_bctpy(signs):
    rng = np.random.default_rng(3)
    matrix = np.triu(rng.random((12, 12)) * rng.choice(signs, (12, 12)), 1)
    edges = [(u, v, matrix[u, v]) for u, v in np.argwhere(matrix)]
    document = document_of(edges, objective="rubinov-sporns", signed=True)
    labels = random_labels(3, 12)
    assert_scores(document, labels, bct.modularity_und_sign(matrix + matrix.T, labels, "sta")[1])


@pytest.mark.parametrize("objective", ["cpm", "rubinov-sporns"])
@pytest.mark.parametrize("seed", range(30))
def test_every_variant_agrees_with_the_dense_formula(seed, objective):
    document = variant_document(seed, objective=objective, constraints=())
    labels = random_labels(seed, len(document.network.nodes))
    assert_scores(document, labels, modularity(document, labels))


@pytest.mark.parametrize("objective", ["modularity", "cpm", "rubinov-sporns"])
def test_at_resolution_zero_only_edges_count(objective):
    document = random_document(4, signed=True, resolution=0, objective=objective)
    found = Objective.of(document.network, document.problem)
    assert found.null.magnitude == 0 and not len(found.null.attracting)


@pytest.mark.parametrize("weight", [1e-90, 0.3, 1e90])
def test_solvers_see_a_total_weight_near_one(weight):
    document = document_of([(0, 1, weight), (1, 2, weight)], objective="cpm", resolution=weight)
    assert 1 <= Objective.of(document.network, document.problem).edges[2].sum() < 2
