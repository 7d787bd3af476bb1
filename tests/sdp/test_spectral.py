"""The spectral bound with y ≥ 0 between blocks, against enumeration and dense linear algebra."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from numpy.random import default_rng

from modmax.base.labels import by_size
from modmax.presolve.reduction import Reduction
from modmax.problem.objective import Objective
from modmax.running.blas import one_blas_thread
from modmax.running.run import Run
from modmax.running.workers import Threads
from modmax.sdp.blocks import BlockAscent
from modmax.sdp.dual import Dual
from modmax.sdp.settings import BlockSettings, SpectralSettings
from modmax.sdp.spectral import SpectralBound
from tests.oracles import (
    OBJECTIVES,
    document_of,
    layered_document,
    modularity_matrix,
    optimum,
    random_document,
    variant_document,
)

QUICK = SpectralSettings(settling_sweeps=0, gap_share=1e9, most_steps=200)
VARIANTS = {
    "plain": {},
    "directed": {"directed": True, "loops": True},
    "bipartite": {"bipartite": True, "density": 0.6},
    "signed": {"signed": True, "weights": "real"},
    "rubinov-sporns": {"signed": True, "objective": "rubinov-sporns"},
    "cpm": {"objective": "cpm", "resolution": 0.5},
    "fine": {"resolution": 3.0},
}


def objective_of(document):
    return Objective.of(document.network, document.problem)


@one_blas_thread()
def finished(objective, settings=QUICK, labels=None, run=None):
    labels = np.zeros(objective.size, np.int32) if labels is None else labels
    spectral = SpectralBound(objective, labels, default_rng(0), settings)
    while not spectral.converged:
        spectral.advance(run or Run())
    return spectral


def plain_spectral_bound(document):
    """From the top eigenvalue of the modularity matrix alone, in units of the degrees."""
    matrix, scale = modularity_matrix(document), objective_of(document).scale
    top = np.linalg.eigvalsh((matrix + matrix.T) / 2 / np.sqrt(np.outer(scale, scale)))[-1]
    return top * scale.sum()


def caves(count, size):
    """Cliques in a ring, whose best partition is the cliques."""
    graph = nx.ring_of_cliques(count, size)
    labels = np.arange(count * size, dtype=np.int32) // size
    return document_of(sorted(map(sorted, graph.edges))), labels


@pytest.mark.parametrize("make", [variant_document, layered_document])
@pytest.mark.parametrize("seed", range(24))
def test_no_partition_beats_it_in_any_mix_of_variants(make, seed):
    document = make(seed, objective=OBJECTIVES[seed % len(OBJECTIVES)])
    objective = Reduction.of(document, dominance=False).instance.objective
    settings = replace(QUICK, dense_size=100 * (seed % 2))
    assert optimum(document) <= finished(objective, settings).bound * objective.unit < np.inf


@pytest.mark.parametrize("variant", [*VARIANTS, "ordered", "categorical", "shared"])
def test_it_removes_most_of_the_plain_spectral_gap(variant):
    if variant in VARIANTS:
        document = random_document(1, **{"nodes": 8, "density": 0.4} | VARIANTS[variant])
    else:
        plain = {"constraints": [], "resolution": 1, "signed": False, "bipartite": False}
        document = layered_document(1, layers=variant, count=2, **plain)
    objective, best = objective_of(document), optimum(document)
    gap = finished(objective, SpectralSettings()).bound * objective.unit - best
    assert 0 <= gap < (plain_spectral_bound(document) - best) / 3


@pytest.mark.parametrize("seed", range(30))
def test_any_multipliers_and_any_diagonal_give_a_bound(seed):
    document, rng = (
        variant_document(seed, objective=OBJECTIVES[seed % len(OBJECTIVES)]),
        default_rng(seed),
    )
    objective, multiplier = objective_of(document), rng.random((3, 3))
    size, block = objective.size, rng.integers(3, size=objective.size, dtype=np.int32)
    mass, diagonal = rng.random(size) / size, rng.normal(size=size) * objective.scale
    dual = Dual(objective, block, mass, multiplier + multiplier.T, diagonal)
    eigenvalues = np.linalg.eigvalsh([dual.times(each) for each in np.eye(size)])
    assert np.abs(eigenvalues).max() <= 1
    assert (dual.value + dual.slope * eigenvalues[-1]) * objective.unit >= optimum(document)


def test_three_triangles_get_their_optimum_where_the_plain_bound_is_1():
    document = document_of([(u + t, v + t) for t in (0, 3, 6) for u, v in [(0, 1), (0, 2), (1, 2)]])
    assert plain_spectral_bound(document) == pytest.approx(1)
    assert 2 / 3 <= finished(objective_of(document), SpectralSettings()).bound < 2 / 3 + 1e-3


def test_negative_edges_gain_nothing_from_opposite_vectors():
    pairs = [(0, 1, 1), (2, 3, 1), (1, 2, -5)]
    objective = objective_of(document_of(pairs, objective="cpm", resolution=0.0))
    assert 2 <= finished(objective, SpectralSettings()).bound * objective.unit < 2.01


def test_lanczos_comes_near_the_dense_bound_from_above():
    document, labels = caves(12, 6)
    objective = objective_of(document)
    dense, lanczos = (
        finished(
            objective, replace(QUICK, dense_size=size, first_steps=1500, most_steps=1500), labels
        ).bound
        for size in (100, 0)
    )
    assert objective.score(labels) <= dense <= lanczos + 1e-4 <= dense + 1e-3


def test_threads_change_no_bit():
    objective = objective_of(random_document(0, nodes=150, density=0.05, signed=True))
    settings, outcomes = replace(QUICK, ascent=BlockSettings(lane_arcs=100)), []
    for count in (1, 3):
        with Threads(count) as workers:
            spectral = finished(objective, settings, run=Run(workers=workers))
        assert len(spectral._ascent._lanes) > 3
        outcomes.append((spectral.bound, spectral.work))
    assert outcomes[0] == outcomes[1]


def test_more_communities_than_blocks_share_the_last_and_are_split_up_to_the_limit():
    document, labels = caves(30, 4)
    settings = BlockSettings(blocks=(16, 16))
    ascent = BlockAscent(objective_of(document), by_size(labels), default_rng(0), settings)
    assert ascent.block.max() == 8
    while ascent.splitting:
        ascent.step()
        ascent.split()
    assert np.unique(ascent.block).tolist() == list(range(16))


@pytest.mark.parametrize(
    "document",
    [
        document_of([(0, 0), (1, 1)], nodes=3),
        document_of([(0, 0)]),
        document_of([(0, 1), (1, 2), (3, 4)], resolution=0.0),
        document_of([(0, 1), (1, 2), (3, 4)], resolution=1e-60),
        document_of([(0, 1), (1, 2), (0, 2), (2, 3)], resolution=1e6),
        document_of([(0, 1), (1, 2), (0, 2), (2, 3)], resolution=1e11),
        document_of([(0, 1, 1e150), (1, 2, 1e-150), (2, 3, 1e150), (3, 4, -1)]),
        document_of([(0, 0, 1e30), (0, 1), (1, 2), (2, 2, 1e30)]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_extreme_objectives(document):
    assert optimum(document) <= finished(objective_of(document)).bound < np.inf


def test_the_rank_grows_where_there_are_more_communities_than_coordinates():
    cliques = [(u + k, v + k) for k in range(0, 150, 3) for u, v in [(0, 1), (0, 2), (1, 2)]]
    objective, labels = objective_of(document_of(cliques)), np.arange(150, dtype=np.int32) // 3
    narrow, wide = (
        finished(objective, SpectralSettings(ascent, dense_size=150), labels).bound - 49 / 50
        for ascent in (BlockSettings(first_rank=32, most_rank=most) for most in (32, 64))
    )
    assert 0 <= wide < narrow / 2
