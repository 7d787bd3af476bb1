"""Dealing cuts out to lanes loses and changes none."""

import numpy as np
import pytest

from modmax.relaxation._pairs import PairIndex
from modmax.relaxation.cut_set import CutSet
from modmax.relaxation.cuts.family import Counts, Cuts, Shape

NODES = 70


def stated(shape, nodes):
    """The pairs that a star counts for and against, and its limit."""
    centres, leaves = set(nodes[: shape.centres]), set(nodes[shape.centres :])
    across = {frozenset((u, v)) for u in centres for v in leaves}
    pairs = {frozenset((u, v)) for u in nodes for v in nodes if u != v}
    return frozenset(across), frozenset(pairs - across), shape.centres


def held(cut_set, index):
    ends = [frozenset(pair) for pair in index.ends().T.tolist()]
    multipliers = np.concatenate([cuts.multipliers for cuts in cut_set.cuts()])
    return [
        ((frozenset(ends[p] for p in plus), frozenset(ends[p] for p in minus), limit), multiplier)
        for (plus, minus, limit), multiplier in zip(
            cut_set.inequalities(), multipliers, strict=True
        )
    ]


@pytest.mark.parametrize("lanes", [1, 2, 16])
def test_the_pool_holds_each_cut_once_until_it_is_idle(lanes):
    rng = np.random.default_rng(lanes)
    cut_set = CutSet(Counts(NODES, 1, NODES), rng.integers(1, 5, NODES).astype(float))
    index, batches, expected = PairIndex(rng.permutation(NODES).astype(np.int32)), [], {}
    for shape in Shape("star", 3, 1), Shape("star", 5, 2), Shape("star", 9, 3):
        nodes = np.array([rng.permutation(NODES)[: shape.size] for _ in range(200)], np.int32)
        multipliers = np.maximum(rng.normal(size=len(nodes)), 0)
        again = nodes[:, [*range(shape.size - 2), -1, -2]]
        batches += [cut_set.batch(Cuts.alike(shape, n, multipliers), index) for n in (nodes, again)]
        for row, multiplier in zip(nodes.tolist(), multipliers, strict=True):
            expected.setdefault(stated(shape, row), multiplier)
    index = index.grown()

    cut_set.update(batches, index, 1, lanes)
    assert len(cut_set.lanes) == lanes and len(cut_set) == len(expected)
    assert dict(held(cut_set, index)) == expected

    cut_set.update([], index, 1, lanes)
    assert dict(held(cut_set, index)) == {cut: m for cut, m in expected.items() if m > 0}
