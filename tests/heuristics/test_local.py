"""Local search and repair, against the dense formula."""

import networkx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.random import default_rng

from modmax.base.labels import by_size, members
from modmax.heuristics.local import alone, connected, descend, kernighan_lin, multilevel
from modmax.heuristics.pool import fresh, polish
from modmax.heuristics.ranking import Ranking
from modmax.heuristics.repair import repair
from modmax.presolve.reduction import Reduction
from modmax.running.budget import Budget
from tests.oracles import allowed, document_of, modularity, random_document, variant_document

seeds = st.integers(0, 10**6)


def posed(document, seed=0):
    """The instance, each node's group, random labels that may break constraints, a generator."""
    reduction, rng = Reduction.of(document, dominance=False), default_rng(seed)
    size = reduction.instance.size
    labels = rng.integers(rng.integers(1, size + 1), size=size, dtype=np.int32)
    return reduction.instance, reduction.group, labels, rng


def textbook_kernighan_lin(document, labels):
    size, best = len(labels), labels
    while True:
        start, waiting = best, set(range(size))
        labels = start
        while waiting:
            moves = [(u, c) for u in waiting for c in range(size) if c != labels[u]]
            moved = np.array([np.where(np.arange(size) == u, c, labels) for u, c in moves])
            idle = [(by_size(after) == by_size(labels)).all() for after in moved]
            choice = np.where(idle, -np.inf, modularity(document, moved)).argmax()
            labels = moved[choice]
            waiting.remove(moves[choice][0])
            if modularity(document, labels) > modularity(document, best) + 1e-12:
                best = labels
        if best is start:
            return best


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_kernighan_lin_makes_the_moves_of_the_textbook(seed):
    document = random_document(seed, nodes=12, density=0.5, weights="real", directed=seed % 2 == 1)
    instance, _, labels, rng = posed(document, seed)
    found = kernighan_lin(instance, labels, rng, Budget(), textbook=True)
    assert by_size(found).tolist() == by_size(textbook_kernighan_lin(document, labels)).tolist()


@given(seeds, st.booleans())
def test_after_kernighan_lin_no_allowed_move_gains(seed, textbook):
    document = variant_document(seed, nodes=12)
    instance, group, labels, rng = posed(document, seed)
    found = kernighan_lin(instance, repair(instance, labels, rng), rng, Budget(), textbook=textbook)
    nodes = alone(instance.size)
    moved = np.array([np.where(nodes == u, c, found) for u in nodes for c in nodes])[:, group]
    best = modularity(document, moved[allowed(document, moved)]).max()
    assert best == pytest.approx(modularity(document, found[group]), abs=1e-12)


@pytest.mark.slow
@settings(max_examples=200)
@given(seeds, st.sampled_from([5, 9, 30]))
def test_every_search_keeps_the_constraints_and_never_loses(seed, nodes):
    document = variant_document(seed, nodes=nodes)
    instance, group, labels, rng = posed(document, seed)
    start = repair(instance, labels, rng)
    assert repair(instance, start, rng) is start
    found = [
        start,
        descend(instance, start, rng, Budget()),
        max(multilevel(instance, start, rng, Budget()), key=instance.objective.score),
        polish(instance, start, rng, Budget()),
        connected(instance, start),
    ]
    assert allowed(document, np.array([*found, fresh(instance, rng, Budget())])[:, group]).all()
    scores = modularity(document, np.array(found)[:, group])
    assert scores.min() >= scores[0] - 1e-12


@pytest.mark.parametrize("count", [2, 3, 100, 299])
@pytest.mark.parametrize("start", [alone(300), np.zeros(300, np.int32)], ids=["alone", "whole"])
def test_repair_copes_with_a_count_that_is_far_off(count, start):
    path = [(u, u + 1) for u in range(299)]
    document = document_of(path, apart=path, communities=count)
    instance, _, _, rng = posed(document)
    assert allowed(document, repair(instance, start, rng))


def test_repair_merges_the_communities_that_belong_together():
    edges = [(u + t, v + t) for t in (0, 3, 6) for u, v in [(0, 1), (0, 2), (1, 2)]]
    instance, _, _, rng = posed(document_of(edges, max_communities=3))
    assert repair(instance, alone(9), rng).tolist() == [0, 0, 0, 1, 1, 1, 2, 2, 2]


@given(seeds)
def test_connected_leaves_no_community_in_pieces(seed):
    document = random_document(seed, nodes=15, density=0.15)
    instance, _, labels, _ = posed(document, seed)
    graph = networkx.empty_graph(15)
    graph.add_edges_from(zip(document.network.source, document.network.target, strict=True))
    assert all(
        networkx.is_connected(graph.subgraph(c)) for c in members(connected(instance, labels))
    )


def test_moves_of_whole_groups_find_what_single_moves_cannot():
    cliques = [(u + t, v + t) for t in range(0, 120, 4) for v in range(4) for u in range(v)]
    document = document_of([*cliques, *((t - 1, t) for t in range(4, 120, 4)), (0, 119)])
    instance, _, _, rng = posed(document)
    one_each = alone(120) // 4
    stuck = kernighan_lin(instance, one_each, rng, Budget())
    found = list(multilevel(instance, one_each, rng, Budget()))
    assert modularity(document, found).max() > modularity(document, stuck) + 0.01


@given(seeds, st.integers(1, 6))
def test_a_ranking_holds_the_best_distinct_partitions(seed, size):
    document = random_document(seed, nodes=5)
    instance, _, _, rng = posed(document, seed)
    ranking, met = Ranking(instance.objective, size), rng.integers(3, size=(40, 5), dtype=np.int32)
    records = [ranking.add(labels) for labels in met]
    distinct = np.unique([by_size(labels) for labels in met], axis=0)
    expected = np.sort(modularity(document, distinct))[::-1][:size]
    assert modularity(document, ranking.partitions) == pytest.approx(expected)
    assert len(np.unique(ranking.partitions, axis=0)) == len(expected)
    best_so_far = np.maximum.accumulate(modularity(document, met))
    assert records == (np.diff(best_so_far, prepend=-1) > 1e-12).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_rounding_error_in_huge_null_terms_is_not_taken_for_a_gain(seed):
    arcs = [
        (0, 0, -1e-8),
        (0, 3, -3e-200),
        (1, 3, 4e-31),
        (2, 0, -4e-200),
        (3, 0, 2e-8),
        (3, 3, 0.4),
    ]
    document = document_of(arcs, resolution=1e6, directed=True, signed=True, communities=2)
    instance, _, labels, rng = posed(document, seed)
    budget = Budget(60)  # which only a cycle would use up
    list(multilevel(instance, repair(instance, labels, rng), rng, budget))
    assert not budget.stopped
