"""Weights that forbid a pair, against enumeration."""

import numpy as np
import pytest
from msgspec.structs import replace

from modmax.document.document import new_document
from modmax.problem.floor import below_floor, weight_floor
from modmax.problem.network import Network, Problem
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.sdp.hierarchy import cut_embedding
from modmax.sdp.stage import solve_sdp
from modmax.search.stage import solve
from tests.oracles import allowed, document_of, modularity, partitions, variant_document
from tests.verdict import verify

CPM = {"objective": "cpm", "signed": True}
LIGHT = [(u, v, -1) for u in (0, 1) for v in (2, 3, 4)]


def test_no_optimum_of_the_raised_weights_holds_one():
    floors = 0
    for seed in range(300):
        rng, document = np.random.default_rng(seed), variant_document(seed, nodes=6, **CPM)
        network, problem = document.network, document.problem
        weight = rng.choice([1, 0.5, -1, -1, -2.5, -5, -100, -1e6], len(network.weight))
        network = replace(network, weight=weight.tolist())
        if (floor := weight_floor(network, problem)) is None:
            continue
        floors, raised = floors + 1, below_floor(network, floor)
        seen = new_document(replace(network, weight=np.where(raised, floor, weight)), problem)
        every = partitions(6)[allowed(seen, partitions(6))]
        scores, (source, target, _) = modularity(seen, every), network.columns()
        best = every[scores > scores.max() - 1e-6]
        assert (best[:, source[raised]] != best[:, target[raised]]).all()
    assert floors > 100


@pytest.mark.parametrize(
    ("edges", "problem", "best"),
    [
        ([(0, 1, -100), *LIGHT], {"resolution": 0.0, "max_communities": 2}, -3),
        (
            [(0, 1, -2.5), *LIGHT[:2], *LIGHT[3:5], (4, 5, -5)],
            {"resolution": 0.0, "max_communities": 2},
            -2,
        ),
        (
            [(0, 1, 0.1), (0, 2, -0.8), (2, 3, 0.1), (4, 5, 0.3), (6, 7, 0.3)],
            {"resolution": 0.05},
            0.6,
        ),
    ],
)
def test_weights_near_the_floor_give_the_optimum(edges, problem, best):
    solved = solve(document_of(sorted(edges), **CPM, **problem), Run())
    assert summarise(solved).score == pytest.approx(best) and "proved optimal" in verify(solved)


def test_a_pair_pays_the_resolution_in_each_shared_layer():
    layers = {"layers": [*map(str, range(30))], "layer": [0] * 4}
    network = Network([*"abcd"], [0, 0, 0, 1], [1, 2, 3, 2], [-1e12] * 3 + [1.0], **layers)
    document = new_document(network, Problem(layers="shared", communities=2, **CPM))
    assert summarise(solve(document, Run())).score == -89


def test_a_split_states_the_whole_weight_that_it_cuts():
    triangles = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)]
    document = document_of(sorted([*triangles, (0, 5, -1e12)]), resolution=0.25, **CPM)
    cut = cut_embedding(solve_sdp(document, Run()), Run())
    assert [split.gain for split in cut.tree.splits] == [1e12 + 1.25]
