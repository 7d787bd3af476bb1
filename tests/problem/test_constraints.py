"""Constraints: which partitions break them, and whether any partition obeys them."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from modmax.base.errors import InputError
from modmax.problem.constraints import colour_groups, held_groups, violation
from modmax.problem.network import Problem
from tests.oracles import allowed, document_of, partitions

NAMES = list("abcde")
RING = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)]
pairs = st.sampled_from(list(itertools.combinations(range(7), 2)))


@settings(max_examples=300)
@given(
    st.lists(pairs, max_size=2, unique=True),
    st.lists(pairs, max_size=15, unique=True),
    st.sampled_from(["communities", "max_communities"]),
    st.integers(1, 8),
)
def test_constraints_are_refused_exactly_when_no_partition_obeys_them(together, apart, kind, count):
    document = document_of([(0, 6)], together=together, apart=apart, **{kind: count})
    names, problem = document.network.nodes, document.problem
    obeys = allowed(document, partitions(7))
    for labels, expected in zip(partitions(7)[::40], obeys[::40], strict=True):
        assert (violation(names, problem, labels) is None) == expected
    if obeys.any():
        colour = colour_groups(names, problem)[held_groups(7, problem)]
        assert colour.max() < count and all(0 <= colour[u] != colour[v] >= 0 for u, v in apart)
    else:
        with pytest.raises(InputError):
            colour_groups(names, problem)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (Problem(communities=6), "--communities 6 is impossible: there are only 5 nodes"),
        (Problem(communities=5, together=[(0, 1)]), "leaves only 4 separable groups"),
        (Problem(communities=3, max_communities=2), "3 conflicts with --max-communities 2"),
        (Problem(together=RING[:2], apart=[(0, 2)]), "a and c cannot be both together and apart"),
        (Problem(apart=RING, max_communities=2), "among a, b, c, d, e cannot .* 2 communities"),
        (Problem(apart=[(1, 3)], communities=1), "among b, d cannot .* 1 community$"),
    ],
)
def test_a_conflict_is_named(problem, message):
    with pytest.raises(InputError, match=message):
        colour_groups(NAMES, problem)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (Problem(together=[(1, 2)]), "it separates b and c, which must be together"),
        (Problem(apart=[(0, 1)]), "it joins a and b, which must be apart"),
        (Problem(communities=4), "it has 3 communities, not 4"),
        (Problem(max_communities=2), "it has 3 communities, not at most 2"),
    ],
)
def test_a_broken_constraint_is_named(problem, message):
    assert violation(NAMES, problem, np.int32([0, 0, 1, 1, 2])) == message


def test_a_colouring_that_takes_too_long_is_not_called_impossible():
    with pytest.raises(InputError, match="cannot tell"):
        colour_groups(NAMES, Problem(apart=RING, max_communities=2), most_steps=-(10**6))
