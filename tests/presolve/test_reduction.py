"""Reductions never change the optimum that enumeration finds."""

import numpy as np
import pytest

from modmax.presolve.reduction import Reduction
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
    """Half of these are ordinary problems, whose leaves may be joined."""
    if seed % 2:
        return variant_document(seed, nodes=7, density=0.2)
    return random_document(seed, nodes=7, density=0.25, weights=seed % 4 == 0, loops=seed % 3 == 0)


@pytest.mark.parametrize("seed", range(150))
def test_the_parts_add_up_to_the_optimum(seed):
    document = sparse_document(seed)
    reduction = Reduction.of(document, join_leaves=True)
    instance = reduction.instance
    gains = [best_score(instance.restrict(part)) for part in reduction.parts]
    assert instance.objective.constant + sum(gains) == pytest.approx(optimum(document), abs=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_the_instance_allows_what_the_problem_allows_and_penalises_the_rest(seed):
    document = variant_document(seed, nodes=6)
    reduction = Reduction.of(document, join_leaves=False)
    instance, every = reduction.instance, partitions(reduction.instance.size)
    assert [*map(instance.allows, every)] == allowed(document, every[:, reduction.group]).tolist()
    penalised = np.array([*map(instance.penalised.score, every)])
    apart = np.array([*map(instance.separates, every)])
    assert penalised[apart] == pytest.approx(modularity(document, every[apart][:, reduction.group]))
    assert penalised[~apart].max(initial=-np.inf) < penalised[apart].min()


@pytest.mark.parametrize("seed", range(0, 60, 2))
def test_shrinking_a_partition_never_loses(seed):
    document, every = sparse_document(seed), partitions(7)[::7]
    reduction = Reduction.of(document, join_leaves=True)
    shrunk = [reduction.shrink(labels.tolist())[reduction.group] for labels in every]
    assert (modularity(document, shrunk) >= modularity(document, every) - 1e-12).all()


@pytest.mark.parametrize(
    ("more", "problem", "joins"),
    [
        ([], {}, [[3, 2]]),
        ([], {"resolution": 0.5}, [[3, 2]]),
        ([], {"resolution": 1.5}, []),
        ([], {"directed": True}, []),
        ([], {"max_communities": 3}, []),
        ([(3, 3)], {}, []),
        ([(0, 0, -1)], {"signed": True}, []),
    ],
)
def test_a_leaf_is_joined_only_where_that_is_safe(more, problem, joins):
    document = document_of([(0, 1), (0, 2), (1, 2), (2, 3), *more], **problem)
    assert Reduction.of(document, join_leaves=True).joins.tolist() == joins
