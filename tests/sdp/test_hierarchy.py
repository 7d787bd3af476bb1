"""Hyperplanes and the tree of splits."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from modmax.base.errors import InputError, ModmaxWarning
from modmax.formats.document.codec import decode, encode
from modmax.problem.objective import Objective
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.sdp._sphere import split_gains
from modmax.sdp.hierarchy import cut_embedding
from modmax.sdp.stage import solve_sdp
from tests.oracles import (
    assert_sound,
    document_of,
    modularity,
    optimum,
    random_document,
    variant_document,
)

seeds = st.integers(0, 10**6)


def cut(document, **options):
    return cut_embedding(solve_sdp(document, Run()), Run(), **options)


def gains(document):
    return [split.gain for split in document.tree.splits]


@given(seeds)
def test_the_gains_of_splits_agree_with_the_dense_formula(seed):
    document = variant_document(seed, nodes=8)
    sides = np.random.default_rng(seed).integers(2, size=(8, 20), dtype=np.uint8)
    expected = modularity(document, sides.T) - modularity(document, [0] * 8)
    objective = Objective.of(document.network, document.problem)
    assert split_gains(objective, sides) == pytest.approx(expected, abs=1e-12)


def test_more_cut_edges_than_a_short_counter_holds_are_all_counted():
    star = document_of([(0, leaf) for leaf in range(1, 70_001)])
    sides = np.zeros((70_001, 1), np.uint8)
    sides[0] = 1
    assert split_gains(Objective.of(star.network, star.problem), sides) == pytest.approx([-1 / 2])


@pytest.mark.slow
@given(seeds, st.sampled_from(["hyperplane", "charikar-wirth"]), st.sampled_from([1, 50]))
def test_every_level_obeys_the_constraints_and_the_gains_add_up(seed, rounding, trials):
    document = cut(variant_document(seed), rounding=rounding, trials=trials, keep=4)
    assert_sound(decode(encode(document), "test"))
    whole = modularity(document, np.zeros_like(document.tree.leaf))
    assert whole + sum(gains(document)) == pytest.approx(modularity(document, document.tree.leaf))


@pytest.mark.parametrize("rounding", ["hyperplane", "charikar-wirth"])
@pytest.mark.parametrize("seed", range(8))
def test_the_first_split_of_a_small_network_is_the_best_one(seed, rounding):
    document = variant_document(seed, constraints=["together"])
    found = cut(document, splits=1, rounding=rounding).partitions[0].score
    assert found == pytest.approx(optimum(document, most=2))


def test_splits_and_epsilon_cut_the_same_tree_short():
    document = random_document(0, nodes=120, density=0.02)
    full = gains(cut(document))
    assert len(full) > 6 and min(full) > 0
    assert gains(cut(document, splits=4)) == full[:4]
    assert gains(cut(document, epsilon=full[4])) == full[: np.argmax(np.array(full) <= full[4])]


def test_the_community_that_gains_most_is_split_first():
    edges = [(0, 1, 3), (1, 2, 1), (2, 3, 3), (4, 5, 3.4), (5, 6, 0.2), (6, 7, 3.4)]
    membership = cut(document_of(edges), splits=2).partitions[0].membership
    assert membership == [0, 0, 0, 0, 1, 1, 2, 2]


def test_keep_gives_the_partitions_before_the_last_splits():
    document = cut(random_document(0, nodes=60, density=0.04), keep=100)
    counts = [max(partition.membership) + 1 for partition in document.partitions]
    assert counts == list(range(len(document.tree.splits) + 1, 0, -1))


def test_a_required_count_forces_splits_that_lose():
    clique = document_of([(u, v) for v in range(5) for u in range(v)], communities=3)
    assert len(gains(cut(clique))) == 2 and max(gains(cut(clique))) < 0


def test_with_no_time_it_still_makes_the_first_split():
    solved = solve_sdp(random_document(0, nodes=60, density=0.04), Run())
    with pytest.warns(ModmaxWarning, match="time limit"):
        document = cut_embedding(solved, Run(budget=Budget(1e-9)), trials=10**9)
    assert_sound(decode(encode(document), "test"))
    assert len(gains(document)) == 1


def test_it_says_where_vectors_come_from():
    with pytest.raises(InputError, match="run modmax-sdp first"):
        cut_embedding(random_document(0), Run())
