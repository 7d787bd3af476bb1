"""The exact objective at the edges of its number types, and on many layers."""

import tracemalloc
from fractions import Fraction

import msgspec
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from modmax.problem.network import Network, Problem
from modmax.verify.exact import Costs, ExactObjective
from modmax.verify.formulas import whole_layers
from tests import oracles
from tests.verify import plain

DOUBLES = st.floats(allow_nan=False, allow_infinity=False).filter(bool)


def assert_read_as_printed(weights):
    ends = [0] * len(weights)
    [layer], factor = whole_layers(Network(["a"], ends, ends, weights), None)
    assert [whole * factor for whole in layer.weight.tolist()] == [*map(plain.decimal, weights)]


@given(st.lists(DOUBLES, min_size=1, max_size=5))
def test_weights_are_the_decimals_that_they_print_as(weights):
    assert_read_as_printed(weights)


def test_so_are_the_powers_of_two_whose_neighbours_lie_unevenly():
    assert_read_as_printed([2.0**exponent for exponent in range(-1074, 1024)])


@pytest.mark.parametrize("objective", oracles.OBJECTIVES)
@pytest.mark.parametrize("heavy", [2.0**19, 2.0**30, 3e9, 4e18, 9e18, 1e19])
def test_no_sum_overflows_near_64_bits(objective, heavy):
    edges = [(0, 1, heavy), (0, 2, heavy), (0, 3, -heavy), (1, 2, heavy), (1, 3, -heavy), (2, 3, 1)]
    document = oracles.document_of(edges, objective=objective, signed=True)
    posed = document.network, document.problem
    exact, b = ExactObjective(*posed), plain.matrix(*msgspec.to_builtins(posed))
    for labels in oracles.partitions(4):
        assert exact.score(labels) == plain.score(b, labels)
    group = np.array([0, 0, 2, 3])
    one, other, c = [0, 0, 2], [2, 3, 3], plain.costs(b, group.tolist())
    found = Costs(exact, group).of(np.array(one), np.array(other))
    assert found.tolist() == [c[pair] for pair in zip(one, other, strict=True)]


@pytest.mark.parametrize("seed", range(12))
def test_another_coupling_gives_the_objective_that_is_built_for_it(seed):
    objective = oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)]
    document = oracles.layered_document(seed, layers="ordered", count=3, objective=objective)
    other = document.problem.at(Fraction(7, 3), "coupling")
    moved = ExactObjective(document.network, document.problem).at(other)
    built, labels = ExactObjective(document.network, other), np.arange(9) % 2
    for name in "unit", "step", "denominator":
        assert getattr(moved, name) == getattr(built, name)
    assert moved.score(labels) == built.score(labels)


def test_memory_grows_with_the_layers_and_not_with_their_square():
    def peak(count):
        """Real weights give each layer a denominator of its own."""
        source, target = (end.tolist() for end in np.triu_indices(20, 1))
        weight = np.random.default_rng(0).normal(size=190 * count).tolist()
        names, layer = [*map(str, range(200))], np.repeat(range(count), 190).tolist()
        edges = source * count, target * count, weight
        network = Network(names[:20], *edges, layers=names[:count], layer=layer)
        tracemalloc.start()
        problem = Problem(objective="rubinov-sporns", signed=True, layers="ordered")
        costs = Costs(ExactObjective(network, problem), np.arange(20 * count))
        for pairs in costs.candidates():
            assert sum(len(where) for where, *_ in costs.by_scale(*pairs)) == len(pairs[0])
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(40) < 10 * peak(5)
