"""Which partitions stay in the population."""

import numpy as np
from numpy.random import default_rng

from modmax.heuristics.pool import Pool
from modmax.heuristics.population import Population
from modmax.presolve.reduction import Reduction
from modmax.running.budget import Budget
from tests.oracles import document_of, modularity

PATH = document_of([(u, u + 1) for u in range(19)])


def cut_before(*nodes):
    return np.searchsorted(nodes, np.arange(20), "right").astype(np.int32)


def test_a_partition_replaces_the_most_similar_of_those_that_it_beats():
    worst, similar, new = cut_before(1), cut_before(5, 10, 18), cut_before(5, 10, 15)
    assert np.diff(modularity(PATH, [worst, similar, new])).min() > 0
    population = Population(Reduction.of(PATH, dominance=False).instance.objective, 2)
    for labels in similar, 3 - similar, worst, new, cut_before(1, 19):
        population.add(labels)
    assert np.array_equal(population.partitions, [new, worst])


def test_the_pool_finds_a_large_community_that_no_greedy_merging_starts():
    size = 30  # each node of a clique prefers a partner of its own, which repels all others
    pairs = [(u, v) for u in range(2 * size) for v in range(u + 1, 2 * size)]
    edges = [(u, v, 1 if v < size else 13 if v == u + size else -1000) for u, v in pairs]
    document = document_of(edges, objective="cpm", signed=True, resolution=0.0)
    instance = Reduction.of(document, dominance=False).instance
    pool = Pool(instance, [], 1, default_rng(0), Budget())
    assert modularity(document, pool.ranking.partitions[0]) == size * 13
    for task in pool.offspring(24):
        pool.add(task(instance))
    assert modularity(document, pool.ranking.partitions[0]) == size * (size - 1) / 2
