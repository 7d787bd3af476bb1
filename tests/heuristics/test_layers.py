"""Searching a run of layers at a time."""

import numpy as np
import pytest
from numpy.random import default_rng

from modmax.document.document import new_document
from modmax.heuristics.layers import layer_by_layer, many_layers
from modmax.heuristics.local import alone
from modmax.heuristics.pool import Pool, fresh
from modmax.heuristics.settings import DEFAULTS
from modmax.presolve.reduction import Reduction
from modmax.problem.network import Network, Problem
from modmax.running.budget import Budget
from tests.oracles import allowed, layered_document, modularity


@pytest.mark.parametrize("count", [10, 40])
def test_communities_are_matched_anew_from_one_layer_to_the_next(count):
    triangles = [(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5)] * count
    source, target = map(list, zip(*triangles, strict=True))
    layer, names = np.arange(count).repeat(6).tolist(), list(map(str, range(count)))
    network = Network(list("abcdef"), source, target, [1.0] * len(layer), layers=names, layer=layer)
    document = new_document(network, Problem(layers="ordered", coupling=0.1))
    instance, rng = Reduction.of(document, dominance=False).instance, default_rng(0)
    triangle = alone(6 * count) // 3
    crossed = (triangle + triangle // 6) % 2  # the two swap their labels at every third layer

    def improve(run, kept):
        return max(kept, fresh(run, rng, Budget()), key=run.objective.score)

    found = layer_by_layer(instance, crossed, improve, rng, Budget(), DEFAULTS)
    assert modularity(document, found) == pytest.approx(modularity(document, triangle % 2))


@pytest.mark.parametrize("seed", range(12))
def test_offspring_on_many_layers_keep_the_constraints(seed):
    constraints = [[], ["apart"], ["together", "apart"]][seed % 3]
    layers = "ordered" if seed % 4 else "categorical"
    document = layered_document(seed, layers=layers, count=12, nodes=5, constraints=constraints)
    reduction = Reduction.of(document, dominance=False)
    pool = Pool(reduction.instance, [], 1, default_rng(seed), Budget())
    assert many_layers(reduction.instance, DEFAULTS)
    bred = np.array([task(reduction.instance) for task in pool.offspring(4)])
    assert allowed(document, bred[:, reduction.group]).all()
