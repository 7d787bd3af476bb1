"""Which parts get the relaxation."""

import networkx as nx
import numpy as np
import pytest

from modmax.presolve.reduction import Reduction
from modmax.relaxation.fit import SizeLimits, pairs_needed
from tests.oracles import document_of


@pytest.mark.parametrize(
    ("graph", "has_hubs"),
    [(nx.complete_bipartite_graph(2, 98), True), (nx.cycle_graph(100), False)],
)
def test_a_part_with_too_many_pairs_fits_only_if_anchors_have_most_of_the_strength(graph, has_hubs):
    instance = Reduction.of(document_of(sorted(graph.edges), 100), dominance=False).instance
    labels = np.zeros(instance.size, np.int32)
    pairs = pairs_needed(instance, labels)
    assert SizeLimits(most_pairs=pairs).fits(instance, labels)
    assert SizeLimits(most_pairs=pairs / 2).fits(instance, labels) == has_hubs
    assert not SizeLimits(most_pairs=99).fits(instance, labels)  # not even the edges
