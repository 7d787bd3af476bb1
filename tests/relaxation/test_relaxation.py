"""Rounds of the relaxation, in each precision and after a journey to another process."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from modmax.presolve.reduction import Reduction
from modmax.relaxation.relaxation import Point, Relaxation
from modmax.running.budget import Budget
from tests.oracles import triangle_lp
from tests.search.support import ANCHORS, IN_LANES, tangle


def relaxation_of(document, settings=IN_LANES["relaxation"]):
    instance = Reduction.of(document, dominance=False).instance
    guess, rng = np.zeros(instance.size, np.int32), np.random.default_rng(0)
    return Relaxation(instance, (), Point(), guess, rng, settings)


@pytest.mark.parametrize("single", [False, True])
def test_lanes_converge_to_the_value_that_cbc_finds(single):
    document = tangle(14, 40)
    relaxation = relaxation_of(document)
    for _ in range(150):
        relaxation.advance(Budget(), stars=False, single=single)
    assert len(relaxation.cut_set.lanes) == 4
    excess = relaxation.bound + relaxation.instance.objective.constant - triangle_lp(document)
    assert -1e-7 < excess < 1e-5


@pytest.mark.parametrize("stars", [False, True])
def test_triangles_end_at_an_anchor_unless_the_aim_is_the_triangle_lp(stars):
    settings = replace(ANCHORS, first_pairs=3 * 60, anchored_pairs=0, most_entries=-1)
    relaxation = relaxation_of(tangle(60, 200), settings)
    for _ in range(5):
        relaxation.advance(Budget(), stars=stars)
    triangles = np.concatenate([cuts.nodes for cuts in relaxation.cut_set.cuts()]).reshape(-1, 3)
    strongest = np.argsort(-relaxation.scale, kind="stable")[:3]
    assert len(triangles) and np.isin(triangles[:, 1:], strongest).any(axis=1).all() == stars


def test_a_pickled_relaxation_goes_on_to_the_same_bytes():
    relaxation = relaxation_of(tangle(30, 150))
    relaxation.enlarge_minor(20)
    for _ in range(3):
        relaxation.advance(Budget(), stars=True, single=True)
    copy = pickle.loads(pickle.dumps(relaxation))
    for each in (relaxation, copy) * 3:
        each.advance(Budget(), stars=True, single=True)
    assert copy.best.encoded() == relaxation.best.encoded() and copy.work == relaxation.work
