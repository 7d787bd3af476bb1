"""The rules for a unique optimum, against enumeration."""

import random
from collections import Counter
from itertools import combinations

import msgspec
import numpy as np
import pytest
from msgspec.structs import replace

from modmax.document.cores import Cores
from modmax.document.document import new_document
from modmax.problem.network import Network, Problem
from modmax.verify.cores import check_cores
from modmax.verify.exact import ExactObjective
from modmax.verify.unique import Counting, doubtful_joins
from tests import oracles
from tests.verify import plain


def pairs_that_count(network, problem):
    size, layer = len(network.nodes), network.layer or [0] * len(network.weight)
    edges = zip(layer, network.source, network.target, strict=True)
    linked = sorted({(s, end) for s, *ends in edges for end in ends})
    return {
        (u + s * size * problem.coupled, v + t * size * problem.coupled)
        for (s, u), (t, v) in combinations(linked, 2)
        if s == t
        or (
            u == v
            and problem.coupled
            and problem.coupling
            and (t == s + 1 or problem.layers != "ordered")
        )
    }


def sparse_problem(seed):
    """With many nodes that lack edges in some layer."""
    rng, objective = random.Random(seed), oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)]
    count = rng.randint(1, 3)
    document = oracles.layered_document(seed, objective=objective, count=count, nodes=6 // count)
    if not seed % 4:
        document = oracles.variant_document(seed, objective=objective, nodes=6, density=0.2)
    sized = not document.problem.coupled and rng.random() < 0.3
    return document.network, replace(document.problem, max_size=4 if sized else None)


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 90, 15))
def test_a_partition_that_joins_no_doubtful_pair_is_alike_or_worse(first):
    seen = Counter()
    for seed in range(first, first + 15):
        rng, (network, problem) = random.Random(seed), sparse_problem(seed)
        objective, counting = ExactObjective(network, problem), Counting(network, problem)
        stated, pairs = msgspec.to_builtins((network, problem)), pairs_that_count(network, problem)
        b, held = plain.matrix(*stated), [tuple(rng.sample(range(objective.size), 2))]
        posed = plain.on_copies(*stated)
        posed["together"] += held
        group = np.array(plain.groups(b, objective.size, posed, []))
        every = [x for x in oracles.partitions(objective.size) if plain.allowed(posed, x)]
        scores = [plain.score(b, labels) for labels in every]
        for score in rng.sample(scores, min(3, len(scores))):
            doubtful = doubtful_joins(network, problem, objective, held, score)
            for labels, value in zip(every, scores, strict=True):
                alike = all((labels[u] == labels[v]) == (group[u] == group[v]) for u, v in pairs)
                assert counting.alike(labels, group) == alike
                if alike:
                    more, step = value - plain.score(b, group), counting.step(objective)
                    assert not (more % step if step else more)
                elif not any(labels[u] == labels[v] for u, v in doubtful):
                    assert value < score, seed
                    seen["worse"] += 1
    assert seen["worse"]


def test_a_unique_partition_is_not_optimal_if_a_copy_without_edges_is_misplaced():
    network = Network(["a"], [0], [0], [1.0], layers=["x", "y"], layer=[0])
    document = new_document(network, Problem(layers="ordered"))
    objective = ExactObjective(network, document.problem)
    cores = Cores(within=0, score="0", best=[0, 1], membership=[0, 1], unique=True)
    found = check_cores(document, cores, objective, lambda: False)
    optimum = objective.score(np.array([0, 0]))
    assert found.unique and found.ceiling(optimum) == optimum > found.score
    assert found.ceiling(optimum / 2) == found.score


def test_rubinov_and_sporns_need_no_positive_weight_without_layers():
    document = oracles.document_of([(0, 1, -3)], objective="rubinov-sporns", signed=True)
    cores = Cores(within=0, score="1/2", best=[0, 1], membership=[0, 1], unique=True)
    objective = ExactObjective(document.network, document.problem)
    assert check_cores(document, cores, objective, lambda: False).ceiling(None) == 0.5
