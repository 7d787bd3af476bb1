"""The objective against networkx and the dense formula."""

import networkx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from modmax.base.labels import by_size, components, members
from modmax.problem.objective import Objective
from tests.oracles import (
    document_of,
    modularity,
    modularity_matrix,
    random_document,
    variant_document,
)

seeds = st.integers(0, 10**6)


def objective_of(document):
    return Objective.of(document.network, document.problem)


def random_labels(seed, size):
    return by_size(np.random.default_rng(seed).integers(4, size=size))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("resolution", [0.5, 1, 2])
@pytest.mark.parametrize("seed", range(3))
def test_scores_agree_with_networkx(seed, resolution, directed):
    document = random_document(
        seed, nodes=12, weights="real", loops=True, directed=directed, resolution=resolution
    )
    graph = networkx.empty_graph(12, networkx.DiGraph if directed else networkx.Graph)
    network, labels = document.network, random_labels(seed, 12)
    graph.add_weighted_edges_from(zip(network.source, network.target, network.weight, strict=True))
    expected = networkx.community.modularity(graph, members(labels), resolution=resolution)
    assert objective_of(document).score(labels) == pytest.approx(expected, abs=1e-12)


def test_signed_and_bipartite_scores_agree_with_a_calculation_by_hand():
    labels = np.array([0, 0, 1, 1], np.int32)
    signed = document_of([(0, 1, 1), (1, 2, -1), (2, 3, 1)], signed=True)
    assert objective_of(signed).score(labels) == pytest.approx((4 - 2 + 1) / 6)
    bipartite = document_of([(0, 1), (2, 1), (2, 3)], bipartite=True)
    assert objective_of(bipartite).score(labels) == pytest.approx(2 / 3 - (2 + 2) / 9)


@given(seeds)
def test_scores_and_costs_agree_with_the_dense_formula_in_every_variant(seed):
    document = variant_document(seed)
    objective, matrix = objective_of(document), modularity_matrix(document)
    labels = random_labels(seed, objective.size)
    assert objective.score(labels) == pytest.approx(modularity(document, labels), abs=1e-12)
    costs = matrix + matrix.T - 2 * np.diag(matrix.diagonal())
    assert objective.dense() == pytest.approx(costs, abs=1e-12)
    assert objective.constant == pytest.approx(matrix.trace(), abs=1e-12)


@pytest.mark.parametrize("unit", [1e-300, 1e308])
def test_the_unit_of_weight_does_not_matter(unit):
    path = document_of([(0, 1, unit), (1, 2, unit), (2, 3, unit)])
    assert objective_of(path).score(np.array([0, 0, 1, 1], np.int32)) == pytest.approx(1 / 6)


@given(seeds)
def test_a_contracted_objective_scores_partitions_of_its_groups(seed):
    document = variant_document(seed)
    groups = random_labels(seed, len(document.network.nodes))
    labels = random_labels(seed + 1, groups.max() + 1)
    score = objective_of(document).contract(groups).score(labels)
    assert score == pytest.approx(modularity(document, labels[groups]), abs=1e-12)


@given(seeds, st.sets(st.integers(0, 7), min_size=1))
def test_a_restricted_objective_keeps_the_costs_among_its_nodes(seed, chosen):
    whole, nodes = objective_of(variant_document(seed, nodes=8)), np.int32(sorted(chosen))
    part = whole.restrict(nodes)
    assert part.dense() == pytest.approx(whole.dense()[np.ix_(nodes, nodes)])
    assert part.score(np.arange(len(nodes), dtype=np.int32)) == pytest.approx(0)


@given(seeds)
def test_only_attracting_nodes_gain_without_an_edge(seed):
    objective = objective_of(variant_document(seed, signed=True))
    gains = objective.dense() > 1e-15
    gains[objective.tail, objective.neighbour] = False
    assert set(np.flatnonzero(gains.any(axis=0))) <= set(objective.null.attracting)


@given(st.lists(st.tuples(st.integers(0, 19), st.integers(0, 19)), max_size=25))
def test_components_agree_with_networkx(links):
    graph = networkx.empty_graph(20)
    graph.add_edges_from(links)
    found = components(20, *np.array(links, np.int32).reshape(-1, 2).T)
    assert list(map(set, members(found))) == list(networkx.connected_components(graph))


def test_communities_are_numbered_by_size_and_then_by_first_node():
    assert by_size([7, 3, 3, 5, -2, -2]).tolist() == [2, 0, 0, 3, 1, 1]
