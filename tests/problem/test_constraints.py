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


@pytest.mark.slow
@settings(max_examples=400)
@given(
    st.lists(pairs, max_size=4, unique=True),
    st.lists(pairs, max_size=6, unique=True),
    st.dictionaries(
        st.sampled_from(["communities", "max_communities"]), st.integers(1, 5), max_size=1
    ),
    st.dictionaries(st.sampled_from(["min_size", "max_size"]), st.integers(1, 5), min_size=1),
)
def test_sizes_are_refused_exactly_when_no_partition_obeys_them(together, apart, count, sizes):
    document = document_of([(0, 6)], together=together, apart=apart, **count, **sizes)
    names, problem = document.network.nodes, document.problem
    obeys = allowed(document, partitions(7))
    for labels, expected in zip(partitions(7)[::40], obeys[::40], strict=True):
        assert (violation(names, problem, labels) is None) == expected
    if obeys.any():
        assert allowed(document, colour_groups(names, problem)[held_groups(7, problem)])
    else:
        with pytest.raises(InputError) as refusal:
            colour_groups(names, problem)
        assert "there may be one" not in str(refusal.value)


def held_in_groups(sizes, **limits):
    ends = np.cumsum(sizes)
    together = [(u, u + 1) for u in range(ends[-1]) if u + 1 not in ends]
    return document_of([(0, ends[-1] - 1)], together=together, **limits)


@pytest.mark.parametrize(
    ("sizes", "least", "largest"),
    [([3] * 40 + [2] * 60, 6, 6), ([5, 4, 3] * 30, 12, 12), ([7, 2, 2, 1] * 200, 10, 11)],
)
def test_groups_that_only_just_fit_are_packed(sizes, least, largest):
    document = held_in_groups(sizes, min_size=least, max_size=largest)
    names, problem = document.network.nodes, document.problem
    labels = colour_groups(names, problem, 500_000)[held_groups(len(names), problem)]
    assert allowed(document, labels)


def test_a_packing_that_takes_too_long_is_not_called_impossible():
    document = held_in_groups([2, 4, 6] * 21, min_size=21, max_size=21)
    with pytest.raises(InputError, match=r"no partition was found .* though there may be one"):
        colour_groups(document.network.nodes, document.problem, most_steps=10_000)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (Problem(min_size=3, max_size=2), "--min-size 3 conflicts with --max-size 2"),
        (Problem(min_size=6), "--min-size 6 is impossible: there are only 5 nodes"),
        (Problem(max_size=2, together=RING[1:3]), "--together holds b in a group of 3"),
        (Problem(min_size=3, max_size=4), "5 nodes, but 1 community of at most 4 can hold only 4"),
        (Problem(min_size=2, communities=3), "but 3 communities of at least 2 need 6"),
        (Problem(max_size=2, max_communities=2), "2 communities of at most 2 can hold only 4"),
        (Problem(min_size=2, apart=RING), "at most 2 communities, as --min-size 2 implies"),
        (
            Problem(min_size=2, apart=[(0, 1), (0, 2), (0, 3), (0, 4)]),
            "no partition meets --min-size 2 and --apart$",
        ),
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
        (Problem(min_size=2), "the community of e has 1 node, not at least 2"),
        (Problem(max_size=1), "the community of a has 2 nodes, not at most 1"),
        (Problem(communities=4), "it has 3 communities, not 4"),
        (Problem(max_communities=2), "it has 3 communities, not at most 2"),
    ],
)
def test_a_broken_constraint_is_named(problem, message):
    assert violation(NAMES, problem, np.int32([0, 0, 1, 1, 2])) == message


def test_a_colouring_that_takes_too_long_is_not_called_impossible():
    with pytest.raises(InputError, match="cannot tell"):
        colour_groups(NAMES, Problem(apart=RING, max_communities=2), most_steps=-(10**6))
