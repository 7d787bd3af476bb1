"""A search without a certificate encloses the optimum, and stops where its goal says."""

import math

import numpy as np
import pytest

from modmax.presolve.reduction import Reduction
from modmax.problem.steps import Steps
from modmax.running.run import Run
from modmax.search.driver import Goal, enclose
from tests import oracles
from tests.search.support import BAD_START, HASTY, tangle, tuned

CLOSE = 1e-12


def bracket(document, goal, run, **options):
    """From every group alone."""
    reduction = Reduction.of(document, dominance=True)
    start = np.arange(reduction.instance.size, dtype=np.int32)
    return enclose(
        reduction, Steps.of(document.network, document.problem), start, goal, run, **options
    )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("offset", [-0.02, -1e-6, 1e-6, 0.02])
def test_a_threshold_is_decided_rightly_from_a_bad_start(seed, offset):
    variant = {"objective": "cpm", "resolution": 0.5} if seed % 2 else {}
    document = oracles.random_document(seed, nodes=8, density=0.4, **variant)
    best = oracles.modularity(document, oracles.partitions(8)).max()
    goal = Goal(thresholds=(best + offset,))
    found = bracket(document, goal, Run(seed=seed), settings=tuned(BAD_START, HASTY))
    assert found.score == pytest.approx(oracles.modularity(document, found.labels))
    assert found.score - CLOSE <= best <= found.bound + CLOSE
    assert found.bound < best + offset if offset > 0 else found.score >= best + offset


def test_with_no_goal_the_bound_meets_the_optimum():
    document = oracles.random_document(1, nodes=8, density=0.5)
    found = bracket(document, Goal(), Run())
    best = oracles.modularity(document, oracles.partitions(8)).max()
    assert (found.score, found.bound) == pytest.approx((best, best))


def test_a_far_threshold_or_a_little_work_ends_a_hard_search():
    document = tangle(120, 500)
    far = bracket(document, Goal(thresholds=(0.6,)), Run())
    assert far.score + 0.01 < far.bound < 0.6
    brief = bracket(document, Goal(work=0.01), Run())
    assert 0.01 <= brief.work < 1 and brief.score + 0.001 < brief.bound < 1


def test_no_bound_is_sought_for_a_threshold_that_is_reached():
    assert bracket(tangle(120, 500), Goal(thresholds=(-0.1,)), Run()).bound == math.inf
