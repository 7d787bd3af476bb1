"""Repair and local search under limits on size."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace
from numpy.random import default_rng

from modmax.document.document import new_document
from modmax.heuristics.local import alone, descend, kernighan_lin, multilevel
from modmax.heuristics.pool import Pool, polish
from modmax.heuristics.repair import repair
from modmax.presolve.reduction import Reduction
from modmax.running.budget import Budget
from tests.oracles import OBJECTIVES, allowed, document_of, modularity, variant_document


def sized_document(seed, **fixed):
    """A problem in a random combination of variants, with limits that some partition obeys."""
    rng = default_rng([seed, 3])
    plain = variant_document(seed, objective=OBJECTIVES[rng.integers(len(OBJECTIVES))], **fixed)
    reduction = Reduction.of(plain, dominance=False)
    size = reduction.instance.size
    labels = rng.permutation(alone(size)) % np.int32(rng.integers(2, 2 + size // 2))
    loads = np.unique(repair(reduction.instance, labels, rng)[reduction.group], return_counts=True)[
        1
    ]
    limits = {"min_size": int(loads.min()), "max_size": int(loads.max())}
    limits.pop(("min_size", "max_size", None)[rng.integers(3)], None)
    return new_document(plain.network, replace(plain.problem, **limits))


@pytest.mark.slow
@settings(max_examples=150)
@given(st.integers(0, 10**6), st.sampled_from([5, 9, 30]))
def test_every_search_keeps_the_limits_and_never_loses(seed, nodes):
    document, rng = sized_document(seed, nodes=nodes), default_rng(seed)
    reduction = Reduction.of(document, dominance=True)
    instance, size = reduction.instance, reduction.instance.size
    start = repair(
        instance, rng.integers(rng.integers(1, size + 1), size=size, dtype=np.int32), rng
    )
    pool = Pool(instance, [start], 1, rng, Budget())
    found = [
        start,
        descend(instance, start, rng, Budget()),
        max(multilevel(instance, start, rng, Budget()), key=instance.objective.score),
        polish(instance, start, rng, Budget()),
    ]
    bred = [task(instance) for task in pool.offspring(3)]
    assert allowed(document, np.array(found + bred)[:, reduction.group]).all()
    scores = modularity(document, np.array(found)[:, reduction.group])
    assert scores.min() >= scores[0] - 1e-9


@pytest.mark.parametrize("seconds", [None, 1e-9], ids=["in time", "out of time"])
@pytest.mark.parametrize("start", [alone(300), np.zeros(300, np.int32)], ids=["alone", "whole"])
@pytest.mark.parametrize(("least", "largest"), [(2, 2), (3, 3), (7, 8), (151, None), (None, 4)])
def test_repair_needs_no_partition_to_fall_back_on(least, largest, start, seconds):
    edges = sorted(nx.barabasi_albert_graph(250, 1, seed=0).edges)  # and 50 isolated nodes
    document = document_of(edges, 300, min_size=least, max_size=largest)
    instance = Reduction.of(document, dominance=False).instance
    instance.colour[:] = np.arange(300) > 0
    assert allowed(document, repair(instance, start, default_rng(0), Budget(seconds)))


@pytest.mark.parametrize("count", [2, 3, 5])
def test_a_chain_puts_right_what_no_single_move_may(count):
    cliques = [(u + t, v + t) for t in range(0, 5 * count, 5) for v in range(5) for u in range(v)]
    instance = Reduction.of(document_of(cliques, min_size=5, max_size=5), dominance=False).instance
    one_astray_in_each = np.roll(alone(5 * count) // 5, 1)
    found = kernighan_lin(instance, one_astray_in_each, default_rng(0), Budget())
    assert not np.ptp(found.reshape(count, 5), axis=1).any()


def test_small_components_are_gathered_when_all_other_communities_are_full():
    cliques = [(u + t, v + t) for t in range(0, 120, 12) for v in range(12) for u in range(v)]
    pairs = [(u, u + 1) for u in range(120, 520, 2)]
    document = document_of(cliques + pairs, min_size=10, max_size=12, apart=[(0, 12), (120, 122)])
    instance = Reduction.of(document, dominance=False).instance
    components = np.append(alone(120) // 12, 10 + alone(400) // 2)
    found = repair(instance, components, default_rng(0))
    assert allowed(document, found)
    assert all(found[u] == found[v] for u, v in cliques)
