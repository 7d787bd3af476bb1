"""Every stage under limits on size, against enumeration."""

import csv

import pytest
from msgspec.structs import replace

from modmax.document.document import new_document
from modmax.formats.load import load
from modmax.heuristics.stage import refine_partitions
from modmax.lp.pivot import round_metric
from modmax.lp.stage import solve_lp
from modmax.running.run import Run
from modmax.sdp.hierarchy import cut_embedding
from modmax.sdp.stage import solve_sdp
from modmax.search.stage import solve
from tests.heuristics.test_sizes import sized_document
from tests.oracles import assert_sound, document_of, layered_document, optimum
from tests.search.support import BAD_START, HASTY, assert_honest, assert_proved, leaves_of, tuned


def limited(path, least, largest):
    plain = load(path)
    return new_document(plain.network, replace(plain.problem, min_size=least, max_size=largest))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_the_optimum_is_found_and_proved(seed):
    document = sized_document(seed)
    settings = tuned(HASTY, BAD_START) if seed % 2 else tuned()
    assert_proved(solve(document, Run(), settings=settings), optimum(document))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_the_two_pipelines_keep_the_limits(seed):
    document = sized_document(seed)
    solver = "cbc" if seed % 2 else "first-order"
    rounded = round_metric(solve_lp(document, Run(), solver=solver), Run(), trials=30, keep=3)
    cut = cut_embedding(solve_sdp(document, Run()), Run(), trials=30, keep=3)
    assert_honest(rounded, optimum(document))
    for each in cut, refine_partitions(cut, Run()), refine_partitions(rounded, Run(), method="kl"):
        assert_sound(each)


@pytest.mark.slow
@pytest.mark.parametrize("number", range(4))
def test_the_optima_and_the_lp_are_those_of_highs(networks, benchmarks, number):
    with (benchmarks / "sizes.tsv").open() as table:
        row = list(csv.DictReader(table, delimiter="\t"))[number]
    document = limited(networks / row["file"], int(row["min_size"]), int(row["max_size"]))
    solved = solve(document, Run())
    assert solved.partitions[0].score == pytest.approx(float(row["optimum"]), abs=1e-9)
    assert_proved(solved, solved.partitions[0].score)
    assert {"min-size", "max-size"} & {b.kind for leaf in leaves_of(solved) for b in leaf.rows}
    bound = solve_lp(document, Run()).bounds[0].value
    assert float(row["optimum"]) < bound < float(row["lp"]) + 1e-5


def test_cliques_tighten_the_bound_where_communities_are_just_too_large():
    edges = [(u + t, v + t) for t in range(0, 21, 7) for v in range(7) for u in range(v)]
    solved = solve(document_of(edges, max_size=5, objective="cpm", resolution=0.1), Run())
    assert_proved(solved, 3 * 11 * 0.9)
    assert solved.partitions[0].score == pytest.approx(3 * 11 * 0.9)
    assert any(block.kind == "clique" for leaf in leaves_of(solved) for block in leaf.rows)


@pytest.mark.parametrize("objective", ["modularity", "cpm"])
def test_isolated_nodes_count(objective):
    triangles = [(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5)]
    document = document_of(triangles, 8, min_size=4, objective=objective, resolution=0.5)
    solved = solve(document, Run())
    assert_proved(solved, optimum(document))
    assert sorted(solved.partitions[0].membership[6:]) == [0, 1]


@pytest.mark.parametrize("seed", range(8))
def test_shared_layers_take_limits(seed):
    plain = layered_document(seed, layers="shared", constraints=[])
    document = new_document(plain.network, replace(plain.problem, min_size=2, max_size=3))
    assert_proved(solve(document, Run()), optimum(document))
