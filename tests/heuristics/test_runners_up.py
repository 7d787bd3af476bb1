"""Partitions after the best."""

from functools import partial

import networkx
import pytest

from modmax.heuristics.settings import HeuristicSettings
from modmax.heuristics.stage import refine
from modmax.presolve.reduction import Reduction
from modmax.running.run import Run
from modmax.search.stage import solve
from tests.oracles import assert_sound, document_of

POOL = partial(refine, method="pool", settings=HeuristicSettings(most_offspring=16))


@pytest.mark.parametrize("stage", [solve, POOL])
def test_runners_up_may_separate_nodes_that_presolve_joins(stage):
    graph = networkx.convert_node_labels_to_integers(networkx.les_miserables_graph())
    document = document_of(sorted(graph.edges))
    joins = Reduction.of(document, dominance=True).joins.tolist()
    assert_sound(kept := stage(document, Run(), keep=12))
    memberships = [partition.membership for partition in kept.partitions]
    assert any(labels[u] != labels[v] for labels in memberships for u, v, _, _ in joins)
