"""Annealing, alone and in the pool."""

import itertools

import numpy as np
import pytest
from numpy.random import default_rng

from modmax.heuristics._anneal import sweep
from modmax.heuristics.annealing import anneal
from modmax.heuristics.local import alone
from modmax.heuristics.pool import Pool, crossover, fresh, polish
from modmax.heuristics.settings import HeuristicSettings
from modmax.presolve.reduction import Reduction
from modmax.running.budget import Budget
from tests.oracles import allowed, document_of, modularity, random_document, variant_document


def evolved(instance, count, **settings):
    pool = Pool(instance, [], 1, default_rng(0), Budget(), HeuristicSettings(**settings))
    for task in pool.offspring(count):
        pool.add(task(instance))
    return pool.ranking


@pytest.mark.parametrize("variant", [{}, {"directed": True, "signed": True}])
def test_sweeps_visit_labellings_as_often_as_boltzmann_says(variant):
    document = random_document(3, nodes=4, density=0.8, weights=True, **variant)
    objective = Reduction.of(document, dominance=False).instance.objective
    every = np.array(list(itertools.product(range(2), repeat=4)))
    odds = 2 ** (modularity(document, every) / 0.08)
    labels, visits = np.zeros(4, np.int32), np.zeros(16)
    for seed in range(3000):
        sweep(objective, 1.0, labels, 2, np.full(20, 0.08), seed)
        visits[labels @ [8, 4, 2, 1]] += 1
    assert odds.max() > 4 * odds.min()
    assert visits / 3000 == pytest.approx(odds / odds.sum(), abs=0.025)


@pytest.mark.slow
def test_annealing_beats_greedy_moves_where_communities_are_weak():
    document = random_document(0, nodes=200, density=0.08)
    instance = Reduction.of(document, dominance=True).instance
    assert evolved(instance, 12, annealed_share=1).score > (
        evolved(instance, 12, annealed_share=0).score + 0.003
    )


def test_annealing_mends_a_partition_of_many_communities_a_region_at_a_time():
    cliques = [(u + t, v + t) for t in range(0, 240, 8) for v in range(8) for u in range(v)]
    document = document_of([*cliques, *((t - 1, t) for t in range(8, 240, 8))])
    instance, shifted = Reduction.of(document, dominance=False).instance, (alone(240) + 3) // 8
    labels = anneal(instance, shifted, 0.1, default_rng(0), Budget())
    before, after, best = modularity(document, [shifted, labels, alone(240) // 8])
    assert before < 0.5 * best < 0.98 * best < after


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_annealed_offspring_obey_the_constraints(seed):
    document = variant_document(seed, nodes=25)
    reduction = Reduction.of(document, dominance=True)
    found = evolved(reduction.instance, 2, annealed_share=1).partitions
    assert allowed(document, np.array(found)[:, reduction.group]).all()


def test_without_local_search_nothing_is_improved():
    instance = Reduction.of(random_document(0, density=0.5), dominance=False).instance
    off, single = HeuristicSettings(local_search=False), alone(8)
    rest = default_rng(0), Budget(), off
    found = [fresh(instance, *rest), polish(instance, single, *rest)]
    found += [crossover(instance, found, *rest)]
    found += evolved(instance, 20, local_search=False).partitions
    assert np.array_equal(found, [single] * 4)
