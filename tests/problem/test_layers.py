"""The multilayer objective, against the dense formula and leidenalg."""

from fractions import Fraction

import igraph
import leidenalg
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from modmax.base.labels import by_size
from modmax.heuristics._moves import Mover
from modmax.problem.canonical import Canonical
from modmax.problem.layers import connected_pieces
from modmax.problem.network import Network, Problem
from modmax.problem.objective import Objective
from modmax.problem.steps import Steps
from modmax.problem.terms import community_scores, denominator
from tests.oracles import (
    OBJECTIVES,
    allowed,
    copies,
    layered_document,
    modularity,
    modularity_matrix,
    partitions,
)

documents = st.builds(
    layered_document, st.integers(0, 10**6), objective=st.sampled_from(OBJECTIVES)
)


def some_labels(size, seed=0):
    return by_size(np.random.default_rng(seed).integers(3, size=size))


@given(documents)
def test_costs_and_scores_agree_with_the_dense_formula(document):
    network, problem = document.network, document.problem
    objective, matrix = Objective.of(network, problem), modularity_matrix(document)
    costs = matrix + matrix.T - 2 * np.diag(matrix.diagonal())
    assert objective.dense() * objective.unit == pytest.approx(costs, abs=1e-12)
    assert objective.total_costs() * objective.unit == pytest.approx(costs.sum(axis=0), abs=1e-12)
    groups = some_labels(objective.size)
    expected = pytest.approx(modularity(document, groups), abs=1e-12)
    assert objective.score(groups) * objective.unit == expected
    assert objective.contract(groups).constant * objective.unit == expected
    assert community_scores(network, problem, groups).sum() == expected


@given(documents)
def test_the_canonical_order_scores_alike(document):
    document = replace(
        document,
        network=replace(document.network, nodes=[*"fedcba"][: len(document.network.nodes)]),
    )
    network, problem, position = Canonical.of(document.network, document.problem)
    labels, objective = some_labels(copies(document)), Objective.of(network, problem)
    score = objective.score(labels) * objective.unit
    assert score == pytest.approx(modularity(document, labels[position]), abs=1e-12)


@given(documents)
def test_scores_differ_by_whole_steps(document):
    steps = Steps.of(document.network, document.problem)
    scores = modularity(document, partitions(copies(document))[::37]) / steps.unit
    for values, step in (scores - scores[0], steps.step), (scores, float(steps.grain)):
        multiples = values / step if step else 0 * values
        assert multiples == pytest.approx(np.round(multiples), abs=1e-3)


@given(documents)
def test_connected_pieces_lose_nothing_and_break_no_constraint(document):
    every = partitions(copies(document))
    for labels in every[allowed(document, every)][::997]:
        pieces = connected_pieces(document.network, document.problem, labels)
        assert allowed(document, pieces)
        assert modularity(document, pieces) >= modularity(document, labels) - 1e-12


@pytest.mark.parametrize("seed", range(3))
def test_the_numerator_is_half_of_leidenalgs_quality(seed):
    plain = {"directed": False, "bipartite": False, "signed": False, "loops": False}
    document = layered_document(
        seed, layers="ordered", count=4, coupling=0.5, nodes=12, resolution=0.8, **plain
    )
    network, labels = document.network, some_labels(48, seed)
    source, target, weight = network.columns()
    quality = 2 * 0.5 * (labels[:-12] == labels[12:]).sum()
    for layer in range(4):
        own = np.equal(network.layer, layer)
        graph = igraph.Graph(12, np.column_stack([source[own], target[own]]).tolist())
        quality += leidenalg.RBConfigurationVertexPartition(
            graph,
            labels[12 * layer :][:12].tolist(),
            weight[own].tolist(),
            resolution_parameter=0.8,
        ).quality()
    score = Objective.of(network, document.problem).score(labels)
    assert 2 * score * denominator(network, document.problem, Fraction(1, 2)) == pytest.approx(
        quality
    )


def test_moves_gain_what_they_claim_among_many_layers():
    """With so many factors, the communities' totals are hashed."""
    rng, layers = np.random.default_rng(0), 300
    edges = [
        (s, u, v) for s in range(layers) for v in range(6) for u in range(v) if rng.random() < 0.4
    ]
    layer, source, target = map(list, zip(*edges, strict=True))
    names = [*map(str, range(layers))]
    network = Network(names[:6], source, target, [1.0] * len(edges), layers=names, layer=layer)
    objective = Objective.of(network, Problem(layers="ordered", coupling=0.3))
    assert objective.null.shares == objective.size
    labels = rng.integers(40, size=objective.size).astype(np.int32)
    mover = Mover(objective, labels, 1, objective.size, False, 1)
    gain = sum(mover.kernighan_lin(200, False) for _ in range(3))
    assert gain > 0.1
    assert objective.score(mover.labels()) - objective.score(labels) == pytest.approx(gain)
