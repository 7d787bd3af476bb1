"""Problems with many alike nodes, which orbital branching and the hub inequalities are for."""

import random

import pytest

from modmax.document.certificate import BY_SYMMETRY
from modmax.running.run import Run
from modmax.search.settings import Stall
from modmax.search.stage import solve
from tests.oracles import document_of, optimum
from tests.search.support import (
    BAD_START,
    HASTY,
    Countdown,
    assert_honest,
    assert_proved,
    leaves_of,
    tuned,
)


def hubs_with_twins(seed, weights=(1, 1, 1, 2)):
    """Two or three hubs, and nodes that are each linked to them in one of two ways."""
    rng = random.Random(seed)
    hubs = rng.choice([2, 3])
    ways = [[rng.choice(weights) for _ in range(hubs)] for _ in range(2)]
    edges = [(h, u, w) for u in range(hubs, 8) for h, w in enumerate(ways[rng.random() < 0.25])]
    constraint = rng.choice([{}, {}, {"apart": [(0, 7)]}, {"max_communities": 3}])
    return document_of(edges, 8, resolution=rng.choice([0.8, 1.0, 1.3]), **constraint)


def by_symmetry(document):
    return any(y == BY_SYMMETRY for leaf in leaves_of(document) for *_, y in leaf.fixed)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*time")
def test_orbital_branching_agrees_with_enumeration():
    used = 0
    for seed in range(12):
        best = optimum(document := hubs_with_twins(seed))
        assert_proved(solved := solve(document, Run(), settings=tuned(BAD_START, HASTY)), best)
        used += by_symmetry(solved)
        halted = solve(document, Run(budget=Countdown(20 + 6 * seed)), settings=tuned(HASTY))
        assert_honest(halted, best)
        assert_proved(solve(halted, Run()), best)
    assert used > 3


def test_nodes_that_doubles_cannot_tell_apart_are_no_twins():
    edges = [(h, u, 1 + u * 2**-52) for u in range(2, 7) for h in (0, 1)]
    solved = solve(document := document_of(edges, 7), Run(), settings=tuned(HASTY))
    assert_proved(solved, optimum(document))
    assert any(leaf.fixed for leaf in leaves_of(solved)) and not by_symmetry(solved)


def test_hub_inequalities_agree_with_enumeration():
    used = 0
    for seed in range(12):
        rng = random.Random(seed)
        edges = [(0, u, rng.randint(18, 22)) for u in range(1, 8)]
        document = document_of(edges, 8, objective="cpm", resolution=rng.uniform(4, 7) // 0.5 / 2)
        solved = solve(document, Run(), settings=tuned(root_stall=Stall(200, 0.1)))
        assert_proved(solved, optimum(document))
        used += any(rows.kind == "hub" for leaf in leaves_of(solved) for rows in leaf.rows)
    assert used > 6
