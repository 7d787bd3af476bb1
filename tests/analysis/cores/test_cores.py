import numpy as np
import pytest
from msgspec.structs import replace

from modmax.analysis.cores.moves import single_moves
from modmax.analysis.cores.settings import CoresSettings
from modmax.analysis.cores.stage import find_cores
from modmax.analysis.merge import merge
from modmax.base.errors import InputError
from modmax.document.cores import Cores
from modmax.document.document import new_document
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.problem.instance import Instance
from modmax.problem.network import Network, Problem
from modmax.problem.objective import Objective
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.running.workers import Threads
from modmax.search.stage import solve
from tests import oracles
from tests.analysis.support import Asked, assert_honest_cores, enumerated_cores, passed_on, rows
from tests.cli.support import KARATE
from tests.heuristics.test_sizes import sized_document

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

TRIANGLES = [(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5)]


@pytest.fixture(scope="module")
def karate():
    return find_cores(load(KARATE), Run(), within=0.005)


def assert_enumerated(document, within, **options):
    found = passed_on(find_cores(document, Run(), within=within, **options))
    summary, (core, unique) = summarise(found), enumerated_cores(document, within)
    assert (found.cores.membership, found.cores.unique) == (core, unique)
    # A tie with a partition that is only optimal within the tolerance proves nothing.
    exact = unique or not summary.tolerance
    assert summary.unique == (unique if exact else None)
    assert summary.cores_proved == (exact or within > 0)
    assert_honest_cores(found)
    return found


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_small_problems_agree_with_enumeration(seed):
    objective = oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)]
    within = [0, 0, 0.01, 0.05, 0.2][seed % 5] * (10 if objective == "cpm" else 1)
    # Without heuristics the proofs must find every witness that takes more than one move.
    settings = CoresSettings(offspring=0, rivals=0) if seed % 2 else CoresSettings(offspring=8)
    assert_enumerated(
        oracles.variant_document(seed, objective=objective), within, settings=settings
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_layered_problems_agree_with_enumeration(seed):
    objective = oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)]
    within = [0, 0, 0.02, 0.1][seed % 4] * (10 if objective == "cpm" else 1)
    settings = CoresSettings(offspring=0, rivals=0) if seed % 5 < 2 else CoresSettings(offspring=8)
    assert_enumerated(
        oracles.layered_document(seed, objective=objective), within, settings=settings
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(16))
def test_problems_with_limits_on_size_agree_with_enumeration(seed):
    posed = sized_document(seed)
    within = [0, 0.02, 0.1][seed % 3] * (10 if posed.problem.objective == "cpm" else 1)
    settings = CoresSettings(offspring=0, rivals=0) if seed % 2 else CoresSettings(offspring=8)
    assert_enumerated(posed, within, settings=settings)


def layered(layers, nodes, **problem):
    edges = [(layer, u, v) for layer, pairs in enumerate(layers) for u, v in pairs]
    layer, source, target = map(list, zip(*edges, strict=True))
    names = [f"t{number}" for number in range(len(layers))]
    network = Network(list(nodes), source, target, [1.0] * len(edges), layers=names, layer=layer)
    return new_document(network, Problem(layers="ordered", **problem))


def test_communities_that_no_coupling_links_may_share_a_number():
    pairs = [(0, 1), (2, 3)]
    summary = summarise(assert_enumerated(layered([pairs, pairs], "abcd", coupling=0), 0))
    assert (summary.cores, summary.unique) == ([2, 2, 2, 2], True)


def test_where_a_copy_without_edges_goes_does_not_count():
    # x has no edge in the middle layer, where it may stay with abc or already be with def.
    layers = [[*TRIANGLES, (0, 6), (1, 6)], TRIANGLES, [*TRIANGLES, (3, 6), (4, 6)]]
    summary = summarise(passed_on(find_cores(layered(layers, "abcdefx", coupling=0.1), Run())))
    assert (summary.cores, summary.cores_proved, summary.unique) == ([10, 10, 1], True, True)


@pytest.mark.parametrize("within", [0, 1, 30])
def test_a_forbidding_weight_is_not_taken_for_a_cheap_one(within):
    edges = [*TRIANGLES, (2, 3), (0, 5, -1e12)]
    posed = oracles.document_of(sorted(edges), objective="cpm", resolution=0.5, signed=True)
    assert_enumerated(posed, within)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["karate", "dolphins", "football", "jazz"])
def test_the_known_cores_come_out_exactly(networks, benchmarks, name):
    network = load(networks / f"{name}.graph")
    for row in rows(benchmarks / "cores.tsv", f"{name}.graph"):
        document = passed_on(find_cores(network, Run(), within=float(row["within"])))
        summary = summarise(document)
        assert summary.cores == list(map(int, row["sizes"].split()))
        assert summary.cores_proved and summary.unique
        assert len(encode(document)) < 50e6


def test_the_witnesses_come_cheapest_first_and_list_only_what_moves(karate):
    moved = [{karate.network.nodes[node] for node in w.nodes} for w in karate.cores.witnesses]
    assert moved == [{"10"}, {"24"}, {"10", "24", "28"}]


def test_a_leaf_that_presolve_joins_to_its_neighbour_may_still_waver():
    document = solve(oracles.document_of([*TRIANGLES, (2, 3), (0, 6)]), Run())
    assert document.bounds[0].certificate.joins
    core = assert_enumerated(document, 0.1).cores.membership
    assert core[6] != core[0]


def test_a_partition_exactly_at_the_margin_is_within_it():
    path = oracles.document_of([(0, 1), (1, 2)], objective="cpm", resolution=0.3)
    assert summarise(assert_enumerated(path, 0.39)).cores == [3]
    assert summarise(assert_enumerated(path, 0.4)).cores == [1, 1, 1]


def test_an_optimum_whose_communities_can_join_for_nothing_is_not_unique():
    summary = summarise(assert_enumerated(oracles.document_of(TRIANGLES, resolution=0), 0))
    assert (summary.cores, summary.unique) == ([3, 3], False)


def test_where_isolated_nodes_go_does_not_count():
    summary = summarise(assert_enumerated(oracles.document_of(TRIANGLES, nodes=8), 0))
    assert (summary.cores, summary.unique) == ([3, 3, 1, 1], True)


def test_isolated_nodes_that_must_join_at_a_cost_take_a_bound_on_joins():
    posed = oracles.document_of(TRIANGLES, 9, objective="cpm", resolution=0.5, max_communities=2)
    cores = assert_enumerated(posed, 0).cores
    assert cores.unique and len(cores.join_bounds) == 1


def test_a_proof_that_runs_out_of_work_goes_on_with_fewer_nodes(karate):
    settings = CoresSettings(proof_work=1e-4, rivals=0)
    found = passed_on(find_cores(load(KARATE), Run(), within=0.005, settings=settings))
    assert found.cores.membership == karate.cores.membership and summarise(found).cores_proved


@pytest.mark.slow
@pytest.mark.parametrize("times", [0, 10, 100, 200, 250, 300])
def test_an_early_stop_is_honest_and_can_be_gone_on_from(times):
    posed = oracles.random_document(5, nodes=9, density=0.4, weights=True)
    stopped = passed_on(find_cores(posed, Run(budget=Asked(times)), within=0.03))
    assert_honest_cores(stopped)
    summary = summarise(stopped)
    assert times or (summary.stopped == "signal" and not summary.cores_proved)
    assert times or summary.cores_gap == pytest.approx(summary.gap + 0.03)
    finished = passed_on(find_cores(stopped, Run()))
    assert summarise(finished).cores_proved
    assert finished.cores.membership == enumerated_cores(posed, 0.03)[0]


def test_proved_cores_take_no_more_work(karate):
    again = find_cores(karate, Run(budget=Asked(0)))
    assert again.cores == karate.cores and again.stages[-1].stopped is None


@pytest.mark.slow
def test_another_margin_keeps_only_what_holds_for_it(karate):
    narrower = passed_on(find_cores(karate, Run(), within=0.001))
    assert summarise(narrower).cores == [11, 11, 6, 5, 1]
    assert narrower.cores.bounds[0] == passed_on(karate).cores.bounds[0]
    wider = passed_on(find_cores(narrower, Run(), within=0.02))
    assert wider.cores.membership == find_cores(load(KARATE), Run(), within=0.02).cores.membership
    assert summarise(wider).cores_proved


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_cores_of_a_beaten_partition_are_renewed(seed):
    posed = oracles.random_document(seed, nodes=8, density=0.5, weights=True)
    whole = Cores(within=0.03, score="0", best=[0] * 8, membership=[0] * 8)
    poor, solved = replace(posed, cores=whole), solve(posed, Run())
    merged = passed_on(merge([poor, solved]))
    assert (merged.cores.best, merged.cores.within) == (solved.partitions[0].membership, 0.03)
    assert_honest_cores(merged)
    for stale in merged, replace(solved, cores=whole):
        finished = passed_on(find_cores(stale, Run()))
        assert summarise(finished).cores_proved
        assert finished.cores.membership == enumerated_cores(posed, 0.03)[0]


def test_a_merge_keeps_the_cores_with_the_higher_score(karate):
    whole = Cores(within=0.01, score="0", best=[0] * 34, membership=[0] * 34)
    merged = merge([replace(load(KARATE), cores=whole), karate]).cores
    assert replace(merged, witnesses=karate.cores.witnesses) == karate.cores
    assert [w.nodes for w in merged.witnesses] == [w.nodes for w in karate.cores.witnesses]


def test_a_core_too_near_the_margin_to_decide_does_not_hide_that_the_optimum_is_unique():
    edges = [
        (0, 1, 0.7997471700291946),
        (0, 2, 0.6507725359819011),
        (1, 2, -0.031717372274236766),
        (2, 3, 0.562767814819161),
        (4, 5, 0.2476128849785208),
        (5, 6, 0.34500958330702586),
    ]
    posed = oracles.document_of(edges, signed=True, resolution=0.8)
    found = passed_on(find_cores(posed, Run(), within=0.08036596345927874))
    summary = summarise(found)
    assert (summary.cores, summary.cores_proved, summary.unique) == ([3, 2, 2], False, True)
    assert 0 <= summary.cores_gap < 2e-9


def test_a_merge_pools_the_witnesses(karate):
    begun = find_cores(solve(load(KARATE), Run()), Run(budget=Asked(0)), within=0.005)
    merged = passed_on(merge([begun, karate]))
    assert merged.cores.membership == karate.cores.membership and summarise(merged).cores_proved


def test_threads_give_the_same_bytes(karate):
    with Threads(3) as workers:
        document = find_cores(load(KARATE), Run(workers=workers), within=0.005)
    assert encode(document) == encode(karate)


@pytest.mark.parametrize("seed", range(6))
def test_a_single_move_loses_what_it_says(seed):
    document = oracles.variant_document(seed, constraints=[], nodes=8)
    labels = np.arange(8, dtype=np.int32) % 3
    target, loss = single_moves(
        Instance.free(Objective.of(document.network, document.problem)), labels
    )
    moved = np.where(np.eye(8, dtype=bool), target, labels)
    before, after = oracles.modularity(document, labels), oracles.modularity(document, moved)
    assert (target != labels).all() and loss == pytest.approx(before - after, abs=1e-12)


def test_a_margin_beyond_all_scores():
    whole = oracles.document_of(TRIANGLES, max_communities=1)
    assert summarise(assert_enumerated(whole, 1e7)).cores == [6]
    with pytest.raises(InputError, match=r"--within 1e\+300 is far beyond any score"):
        find_cores(whole, Run(), within=1e300)
