"""The bounds that sweeps and cores state are exact fractions, which rounding must not lower."""

import math

import numpy as np
import pytest

from modmax.analysis.bounding import Posed, bound_optimum
from modmax.presolve.reduction import Reduction
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.verify.exact import ExactObjective
from tests import oracles
from tests.search.support import NO_RELAXATION, Countdown, tuned


@pytest.mark.parametrize("seed", [0, 4, 7])
def test_a_tight_bound_without_a_certificate_is_exactly_the_optimum(seed):
    document = oracles.random_document(seed, nodes=6, density=0.6, resolution=0.3)
    exact = ExactObjective(document.network, document.problem)
    attempt = bound_optimum(
        Posed(Reduction.of(document, dominance=False), exact),
        np.zeros(6, np.int32),
        Run(budget=Countdown(500)),
        work=math.inf,
        settings=tuned(NO_RELAXATION),
    )
    assert attempt.certificate is None
    assert attempt.bound == max(map(exact.score, oracles.partitions(6)))


def test_a_bound_that_can_go_no_lower_leaves_the_time_to_other_resolutions():
    document = oracles.random_document(3, nodes=20, density=0.6, signed=True)
    exact = ExactObjective(document.network, document.problem)
    attempt = bound_optimum(
        Posed(Reduction.of(document, dominance=False), exact),
        np.zeros(20, np.int32),
        Run(budget=Budget(30)),
        work=1.0,
        until_beaten=False,
        settings=tuned(NO_RELAXATION),
    )
    assert attempt.final and attempt.stopped is None
    assert attempt.bound > exact.score(attempt.labels)
