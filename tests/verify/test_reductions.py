"""Arbitrary joins and parts are accepted exactly when the dense formulas say so."""

import numpy as np
import pytest

from modmax.base.errors import CheckError
from modmax.document.certificate import Certificate, Join
from modmax.verify.reductions import check_reductions
from tests.oracles import allowed, modularity, modularity_matrix, partitions, variant_document

OBJECTIVES = ["modularity", "cpm", "rubinov-sporns"]
NODES = 6


def accepted(document, joins, parts):
    try:
        check_reductions(document.network, document.problem, Certificate(joins=joins, parts=parts))
    except CheckError:
        return False
    return True


def costs_between(document, group):
    member = np.eye(NODES)[group]
    half = member.T @ modularity_matrix(document) @ member
    return half + half.T


@pytest.mark.slow
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_join_is_accepted_by_the_rule_and_then_keeps_an_optimum(objective):
    verdicts, every = [], partitions(NODES)
    for seed in range(40):
        held = [[], [], ["apart"], ["max_communities"]][seed % 4]
        document = variant_document(seed, nodes=NODES, objective=objective, constraints=held)
        scores = np.where(allowed(document, every), modularity(document, every), -np.inf)
        rng, group, joins = np.random.default_rng(seed), np.arange(NODES), []
        for u, v, p, q in rng.integers([0, 0, 0, 1], [NODES, NODES, 3, 3], (20, 4)).tolist():
            one, other = group[u], group[v]
            if one == other:
                continue
            cost, joined = costs_between(document, group), np.where(group == one, other, group)
            differences = np.delete(q * cost[one] - p * cost[other], [one, other])
            moved = np.isin(group, [one, other] if p else [one])
            safe = (p + q) * cost[one, other] >= abs(differences).sum() - 1e-12
            safe &= not moved[np.array(document.problem.apart, int)].any()
            names = np.unique(joined, return_index=True)[1].tolist()
            assert accepted(document, [*joins, Join(u, v, p, q)], [names]) == safe
            verdicts.append(safe)
            if safe:
                group, joins = joined, [*joins, Join(u, v, p, q)]
        kept = (every == every[:, group]).all(axis=1)
        assert scores[kept].max() == pytest.approx(scores.max(), abs=1e-12)
    assert 20 < sum(verdicts) < len(verdicts) - 20


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_parts_are_accepted_if_no_pair_across_them_gains(objective):
    verdicts = []
    for seed in range(60):
        document = variant_document(seed, nodes=NODES, objective=objective, constraints=[])
        cost, rng = costs_between(document, np.arange(NODES)), np.random.default_rng(seed)
        for count in range(1, 4):
            one, other = np.split(rng.permutation(NODES), [count])
            verdicts.append(cost[np.ix_(one, other)].max() <= 1e-12)
            assert accepted(document, [], [one.tolist(), other.tolist()]) == verdicts[-1]
    assert 10 < sum(verdicts) < len(verdicts) - 10
