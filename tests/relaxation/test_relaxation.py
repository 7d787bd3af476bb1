"""Rounds of the relaxation, in each precision and after a journey to another process."""

import pickle

import numpy as np
import pytest

from modmax.presolve.reduction import Reduction
from modmax.relaxation.relaxation import Point, Relaxation
from modmax.running.budget import Budget
from tests.oracles import triangle_lp
from tests.search.support import IN_LANES, tangle


def relaxation_of(document):
    instance = Reduction.of(document, dominance=False).instance
    guess, rng = np.zeros(instance.size, np.int32), np.random.default_rng(0)
    return Relaxation(instance, (), Point(), guess, rng, IN_LANES["relaxation"])


@pytest.mark.parametrize("single", [False, True])
def test_lanes_converge_to_the_value_that_cbc_finds(single):
    document = tangle(14, 40)
    relaxation = relaxation_of(document)
    for _ in range(150):
        relaxation.advance(Budget(), stars=False, single=single)
    assert len(relaxation.pool.lanes) == 4
    excess = relaxation.bound + relaxation.instance.objective.constant - triangle_lp(document)
    assert -1e-7 < excess < 1e-5


def test_a_pickled_relaxation_goes_on_to_the_same_bytes():
    relaxation = relaxation_of(tangle(30, 150))
    relaxation.enlarge_core(20)
    for _ in range(3):
        relaxation.advance(Budget(), stars=True, single=True)
    copy = pickle.loads(pickle.dumps(relaxation))
    for each in (relaxation, copy) * 3:
        each.advance(Budget(), stars=True, single=True)
    assert copy.best.encoded() == relaxation.best.encoded() and copy.work == relaxation.work
