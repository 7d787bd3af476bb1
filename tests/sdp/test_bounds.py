"""The two-way bound and the top eigenvalue, against enumeration and dense linear algebra."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.random import default_rng

from modmax.presolve.reduction import Reduction
from modmax.problem.objective import Objective
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.sdp import dual, low_rank
from modmax.sdp.settings import EigenvalueSettings
from modmax.sdp.stage import solve_sdp
from tests.oracles import OBJECTIVES, document_of, modularity_matrix, optimum, variant_document

seeds = st.integers(0, 10**6)


def objective_of(document):
    return Reduction.of(document, dominance=False).instance.objective


def spent():
    budget = Budget()
    budget.end("signal")
    return budget


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:stopped by a signal")
@given(seeds, st.sampled_from([None, 1, 2]), st.sampled_from([Budget, spent]))
def test_no_split_beats_the_two_way_bound_at_any_rank_or_time(seed, rank, budget):
    document = variant_document(seed)
    [bound] = solve_sdp(document, Run(seed=seed, budget=budget()), rank=rank).bounds
    assert bound.covers == "two-way" and bound.value >= optimum(document, most=2)


@given(seeds, st.booleans())
def test_the_bound_holds_for_arbitrary_vectors_by_either_eigensolver(seed, lanczos):
    document, rng = (
        variant_document(seed, objective=OBJECTIVES[seed % len(OBJECTIVES)]),
        default_rng(seed),
    )
    objective = objective_of(document)
    vectors = low_rank.normalised(rng.standard_normal((objective.size, 3)))
    settings = EigenvalueSettings(dense_size=0 if lanczos else 100)
    two_way = dual.two_way_bound(objective, vectors, rng, spent(), settings).bound
    assert two_way * objective.unit >= optimum(document, 2)


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_meets_the_value_of_the_vectors(seed):
    document = variant_document(seed, nodes=30, constraints=())
    solved = solve_sdp(document, Run())
    vectors = np.array(solved.embedding.vectors)
    value = (modularity_matrix(document) * (1 + vectors @ vectors.T) / 2).sum()
    assert solved.stages[-1].converged
    assert solved.bounds[0].value == pytest.approx(value, abs=2e-5)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("budget", "slack"), [(Budget, 1e-2), (spent, np.inf)])
def test_lanczos_brackets_the_top_eigenvalue(seed, budget, slack):
    document, rng = variant_document(seed, nodes=200, density=0.02), default_rng(seed)
    objective, matrix = (
        Objective.of(document.network, document.problem),
        modularity_matrix(document),
    )
    diagonal = rng.random(200) * objective.scale
    costs = matrix + matrix.T - np.diag(2 * matrix.diagonal() + diagonal)
    top = np.linalg.eigvals(costs / objective.scale).real.max()
    settings = EigenvalueSettings(dense_size=0, most_steps=1000)
    estimate, ceiling = dual.top_eigenvalue(objective, diagonal, rng, budget(), settings)
    assert estimate - 1e-9 <= top <= ceiling <= top + slack


def test_the_margin_covers_an_estimate_that_has_not_converged():
    size = 3000  # a ring's top eigenvalues crowd together
    ring = objective_of(document_of([(u, u + 1) for u in range(size - 1)] + [(0, size - 1)]))
    diagonal = ring.null.own()
    estimate, ceiling = dual.top_eigenvalue(
        ring, diagonal, default_rng(0), spent(), EigenvalueSettings()
    )
    assert estimate + 1e-5 < 2 * np.cos(2 * np.pi / size) < ceiling


def test_a_matrix_of_zeros_ends_lanczos_at_once():
    loops = objective_of(document_of([(0, 0), (1999, 1999)], resolution=0.0))
    found = dual.top_eigenvalue(
        loops, np.zeros(loops.size), default_rng(0), Budget(), EigenvalueSettings()
    )
    assert found == pytest.approx((0, 0), abs=1e-6)


def test_three_triangles_score_above_the_two_way_bound():
    document = document_of([(u + t, v + t) for t in (0, 3, 6) for u, v in [(0, 1), (0, 2), (1, 2)]])
    assert solve_sdp(document, Run()).bounds[0].value == pytest.approx(1 / 2, abs=1e-5)
