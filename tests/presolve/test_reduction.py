"""Reductions never change the optimum that enumeration finds."""

import numpy as np
import pytest

from modmax.presolve.reduction import Reduction
from modmax.proof.certificate import heading
from modmax.verify.exact import ExactObjective
from modmax.verify.reductions import check_reductions, find_groups
from tests.oracles import (
    allowed,
    document_of,
    modularity,
    optimum,
    partitions,
    random_document,
    variant_document,
)


def best_score(instance):
    return max(map(instance.objective.score, filter(instance.allows, partitions(instance.size))))


def sparse_document(seed):
    """Half of these are ordinary problems."""
    if seed % 2:
        return variant_document(seed, nodes=7, density=0.2)
    return random_document(seed, nodes=7, density=0.25, weights=seed % 4 == 0, loops=seed % 3 == 0)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(150))
def test_the_parts_add_up_to_the_optimum(seed):
    document = sparse_document(seed)
    reduction = Reduction.of(document, dominance=True)
    instance = reduction.instance
    gains = [best_score(instance.restrict(part)) for part in reduction.parts]
    assert instance.objective.constant + sum(gains) == pytest.approx(optimum(document), abs=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_the_instance_allows_what_the_problem_allows_and_penalises_the_rest(seed):
    document = variant_document(seed, nodes=6)
    reduction = Reduction.of(document, dominance=False)
    instance, every = reduction.instance, partitions(reduction.instance.size)
    assert [*map(instance.allows, every)] == allowed(document, every[:, reduction.group]).tolist()
    penalised = np.array([*map(instance.penalised.score, every)])
    apart = np.array([*map(instance.separates, every)])
    assert penalised[apart] == pytest.approx(modularity(document, every[apart][:, reduction.group]))
    assert penalised[~apart].max(initial=-np.inf) < penalised[apart].min()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_shrinking_a_partition_never_loses(seed):
    document, every = sparse_document(seed), partitions(7)[::7]
    every = every[allowed(document, every)]
    reduction = Reduction.of(document, dominance=True)
    shrunk = [reduction.shrink(labels.tolist())[reduction.group] for labels in every]
    shrunk = np.reshape(shrunk, every.shape)
    assert allowed(document, shrunk).all()
    assert (modularity(document, shrunk) >= modularity(document, every) - 1e-12).all()


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["cpm", "rubinov-sporns"])
def test_presolve_keeps_the_optimum_of_each_objective_and_the_checker_agrees(objective):
    joined = split = 0
    for seed in range(120):
        document = variant_document(seed, objective=objective, nodes=7)
        reduction = Reduction.of(document, dominance=True)
        check_reductions(document.network, document.problem, heading(reduction))
        instance = reduction.instance
        gains = sum(best_score(instance.restrict(part)) for part in reduction.parts)
        score = (instance.objective.constant + gains) * instance.objective.unit
        assert score == pytest.approx(optimum(document), abs=1e-9)
        joined += len(reduction.joins)
        split += sum(map(len, reduction.parts)) < instance.size
    assert joined > 50 and split > 20


def tied_document(seed):
    """Small whole weights and a simple resolution: the rule often holds with equality."""
    return variant_document(seed, weights=seed % 3 == 0, resolution=[0, 0, 0.5, 1, 2][seed % 5])


@pytest.mark.slow
@pytest.mark.parametrize("make", [sparse_document, tied_document, variant_document])
def test_the_checker_accepts_every_reduction_and_it_can_be_built_again(make):
    joined = 0
    for seed in range(150):
        document = make(seed)
        reduction = Reduction.of(document, dominance=True)
        check_reductions(document.network, document.problem, heading(reduction))
        again = Reduction.stated_in(document, heading(reduction))
        assert again.group.tolist() == reduction.group.tolist()
        joined += np.count_nonzero(reduction.joins[:, 2])
    assert joined > 10


def test_equality_is_enough_for_a_join():
    ring = document_of([(0, 1), (1, 2), (2, 3), (0, 3, -1)], signed=True, resolution=0.0)
    joins = Reduction.of(ring, dominance=True).joins
    assert len(joins) >= 2
    exact = ExactObjective(ring.network, ring.problem)
    assert len(set(find_groups(exact, ring.problem, joins.tolist()).tolist())) == 4 - len(joins)


@pytest.mark.parametrize("scale", [1e-9, 1e-15, 1e-17, 1e-200])
def test_a_rule_that_fails_by_less_than_rounding_joins_nothing_unsafe(scale):
    edges = [(0, 1, 1), (1, 2, 1), (2, 3, 1), (0, 3, -1), (0, 2, -scale), (1, 3, -scale)]
    document = document_of(sorted(edges), signed=True, resolution=0.0)
    assert not len(Reduction.of(document, dominance=True).joins)


def test_null_terms_too_small_for_a_double_still_hold_a_part_together():
    document = document_of([(0, 1, 1e300), (2, 3, -1e-300), (4, 5, -1e-300)], signed=True)
    reduction = Reduction.of(document, dominance=True)
    check_reductions(document.network, document.problem, heading(reduction))


def test_negative_edges_alone_do_not_hold_parts_together():
    ring = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4, -1)]
    edges = [*ring, (4, 5, -1), *((u + 5, v + 5, *w) for u, v, *w in ring)]
    reduction = Reduction.of(document_of(edges, signed=True, resolution=0.0), dominance=False)
    assert [part.tolist() for part in reduction.parts] == [[0, 1, 2, 3, 4], [5, 6, 7, 8, 9]]


def test_components_in_which_every_pair_gains_share_one_part():
    cliques = [(u + t, v + t) for t in range(0, 40, 4) for v in range(4) for u in range(v)]
    path = [(40, 41), (41, 42), (42, 43)]
    document = document_of([*cliques, *path], objective="cpm", resolution=0.5)
    assert [*map(len, Reduction.of(document, dominance=False).parts)] == [40, 4]


def cycles(count, length):
    return [
        (t + u, t + (u + 1) % length)
        for t in range(0, count * length, length)
        for u in range(length)
    ]


@pytest.mark.parametrize(
    ("problem", "parts"),
    [({}, 5), ({"objective": "cpm", "resolution": 0.5}, 250), ({"max_size": 4}, 250)],
)
def test_very_many_components_share_parts_of_a_modest_size(problem, parts):
    reduction = Reduction.of(document_of(np.sort(cycles(2000, 5)), **problem), dominance=False)
    assert 0.85 * parts <= len(reduction.parts) <= parts
    assert sorted(np.concatenate(reduction.parts)) == list(range(10_000))
    assert max(map(len, reduction.parts)) < 1.2 * 10_000 / parts
