"""Partitions after the best."""

from functools import partial

import pytest

from modmax.heuristics.settings import HeuristicSettings
from modmax.heuristics.stage import refine_partitions
from modmax.presolve.reduction import Reduction
from modmax.running.run import Run
from modmax.search.stage import solve
from tests.oracles import assert_sound, document_of

POOL = partial(refine_partitions, method="pool", settings=HeuristicSettings(most_offspring=16))


@pytest.mark.parametrize("stage", [solve, POOL])
def test_runners_up_may_separate_nodes_that_presolve_joins(stage):
    ring = document_of([(0, 1), (0, 3, -1), (1, 2), (2, 3)], signed=True, resolution=0.0)
    assert Reduction.of(ring, dominance=True).instance.size == 1
    assert_sound(kept := stage(ring, Run(), keep=3))
    assert [partition.score for partition in kept.partitions] == [0.5] * 3
