"""A leaf's value is the same however it is summed, also where 64 bits would overflow."""

import itertools
import random
from fractions import Fraction

import msgspec
import numpy as np
import pytest

from modmax.base.errors import CheckError
from modmax.document.certificate import Leaf, RowBlock
from modmax.problem.network import Problem
from modmax.verify.exact import Costs, ExactObjective
from modmax.verify.leaf import leaf_change
from modmax.verify.pair_sums import SumSettings
from modmax.verify.reductions import find_parts
from tests.verify import plain
from tests.verify.test_against_plain import random_leaf
from tests.verify.test_tree import PATH, leaf, network_of, row

WAYS = [SumSettings(), SumSettings(batch=4), SumSettings(batch=4, most_cells=0)]


def change(leaf, edges, problem, settings):
    objective = ExactObjective(network_of(edges), problem)
    group = np.arange(objective.size)
    costs = Costs(objective, group)
    [part], _ = find_parts(problem, group, costs, [group.tolist()], lambda: False)
    fixed = {(u, v): y for u, v, y in leaf.fixed}
    return leaf_change(leaf, fixed, part, costs, problem, lambda: False, settings)


def assert_as_specified(leaf, edges, size, problem, like=None):
    network, posed, stated = msgspec.to_builtins((network_of(edges), problem, like or leaf))
    c = plain.costs(plain.matrix(network, posed), range(size))
    gains = sum(max(0, c[u, v]) for u in range(size) for v in range(u))
    fixed = {frozenset((u, v)): y for u, v, y in leaf.fixed}
    expected = plain.leaf_value(stated, c, [1] * size, fixed, posed, 1) - gains
    assert [change(leaf, edges, problem, way) for way in WAYS] == [expected] * len(WAYS)


@pytest.mark.parametrize("seed", range(40))
def test_the_table_and_sorting_give_the_specified_value_in_batches_of_any_size(seed):
    rng, size = random.Random(seed), 6
    weights = rng.choice([[1], [1, 2, -1], [1, 10**5], [3, 10**9 + 7], [1e-30, 1e25, 1 / 3]])
    pairs = list(itertools.combinations(range(size), 2))
    edges = [(u, v, rng.choice(weights)) for u, v in {*rng.sample(pairs, 7), (0, size - 1)}]
    problem = Problem(
        **rng.choice(
            [{}, {"communities": 3}, {"max_communities": 2}, {"min_size": 2, "max_size": 3}]
        )
    )
    fixed = [(u, v, rng.randrange(2)) for u, v in rng.sample(pairs, rng.randrange(4))]
    drawn = random_leaf(rng, [1] * size, msgspec.to_builtins(problem), 0, fixed)
    assert_as_specified(msgspec.convert(drawn, Leaf), edges, size, problem)


@pytest.mark.parametrize("copies", [1024, 1025])
@pytest.mark.parametrize("factor", [[], [[3_037_000_499], [3_037_000_499]]])
def test_sums_on_either_side_of_64_bits_are_exact(copies, factor):
    most, held = 2**53 - 1, {"factor": factor, "core": [0, 2] if factor else []}
    block = RowBlock(
        kind="star", centres=1, size=3, nodes=[1, 0, 2] * copies, multipliers=[most] * copies
    )
    summed = leaf(row("star", [1, 0, 2], 1, most * copies), **held)
    assert_as_specified(leaf(block, **held), PATH, 5, Problem(), like=summed)


@pytest.mark.parametrize("denominator", [3, 1000, 2**52 + 1, 2**53 - 1])
@pytest.mark.parametrize("nudge", [-1, 0, 1])
def test_a_multiplier_that_nearly_cancels_a_cost_leaves_the_right_sign(denominator, nudge):
    for cost in Fraction(3, 16), Fraction(1, 8), Fraction(1, 16):  # of 01, 12 and, negated, 02
        multiplier = max(int(cost * denominator) + nudge, 0)
        triangle = leaf(row("star", [1, 0, 2], 1, multiplier), denominator=denominator)
        assert_as_specified(triangle, PATH, 5, Problem())


def test_too_many_pairs_to_sort_are_refused():
    star, few = leaf(row("star", [0, 1, 2, 3], 1)), SumSettings(most_cells=0, most_pairs=5)
    with pytest.raises(CheckError, match="touches more than 5 pairs"):
        change(star, PATH, Problem(), few)
