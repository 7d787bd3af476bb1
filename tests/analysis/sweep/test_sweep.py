import math
from fractions import Fraction

import pytest
from msgspec.structs import replace

import modmax
from modmax.analysis.merge import merge
from modmax.analysis.sweep.search import SweepSettings
from modmax.analysis.sweep.stage import sweep
from modmax.base.errors import InputError
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.formats.options import Posing
from modmax.report.summary import summarise
from modmax.report.sweep_summary import at_resolution, summarise_sweep, widest
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.running.workers import Threads
from tests import oracles
from tests.analysis.support import Asked, assert_honest_sweep, passed_on, rows
from tests.cli.support import KARATE
from tests.heuristics.test_sizes import sized_document
from tests.search.support import tangle

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

RING = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (0, 5)]


@pytest.fixture(scope="module")
def karate():
    return sweep(load(KARATE), Run())


def lines(document):
    return [(piece.low, piece.inside, piece.null) for piece in document.sweep.pieces]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(18))
def test_small_problems_agree_with_enumeration(seed):
    posed = oracles.variant_document(
        seed, objective=oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)]
    )
    document = passed_on(sweep(posed, Run(), low=[0, 0.25][seed % 2], high=3))
    assert all(piece.optimal for piece in summarise_sweep(document))
    assert_honest_sweep(document)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(18))
def test_layered_problems_agree_with_enumeration(seed):
    objective, over = (
        oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)],
        "coupling" if seed < 12 else "resolution",
    )
    layers = ["ordered", "categorical", "shared"][seed // 3 % (2 if over == "coupling" else 3)]
    posed = oracles.layered_document(seed, objective=objective, layers=layers, count=2 + seed % 2)
    ends = {} if over == "coupling" else {"low": 0.1, "high": 3}
    document = passed_on(sweep(posed, Run(), over=over, **ends))
    assert all(piece.optimal for piece in summarise_sweep(document))
    assert_honest_sweep(document)
    oracles.assert_sound(document)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_problems_with_limits_on_size_agree_with_enumeration(seed):
    document = passed_on(sweep(sized_document(seed), Run(), low=0.1, high=3))
    assert all(piece.optimal for piece in summarise_sweep(document))
    assert_honest_sweep(document)


def test_limits_that_never_bind_are_proved_by_the_free_problem(karate):
    posed = load(KARATE, posing=Posing(max_size=20))
    document = passed_on(sweep(posed, Run()))
    assert lines(document) == lines(karate)
    assert all(bound.certificate.free for bound in document.sweep.bounds)


def test_a_sweep_of_the_coupling_runs_from_0_to_a_typical_strength_and_goes_on():
    posed = oracles.layered_document(4, layers="ordered", count=2, weights=False, signed=False)
    begun = sweep(posed, Run(budget=Asked(5)), over="coupling")
    network = posed.network
    copies = {
        (s, u)
        for ends in (network.source, network.target)
        for s, u in zip(network.layer, ends, strict=True)
    }
    assert begun.sweep.ends == (0, math.ceil(2 * sum(network.weight) / len(copies)))
    finished = passed_on(sweep(begun, Run()))
    assert finished.sweep.over == "coupling" and set(summarise(finished).sweep_gaps) == {0}
    with pytest.warns(modmax.ModmaxWarning, match="replaces that over the coupling"):
        other = passed_on(sweep(finished, Run(), over="resolution"))
    assert other.sweep.ends == (Fraction(1, 2), 2)
    assert_honest_sweep(other)


def test_under_cpm_a_piece_has_the_tolerance_of_its_own_coupling():
    posed = oracles.layered_document(253, objective="cpm", layers="categorical", count=2)
    document = passed_on(sweep(posed, Run(), over="coupling"))
    assert all(piece.optimal and 0 < piece.gap < 1e-6 for piece in summarise_sweep(document))
    assert document.stages[-1].converged


def test_every_piece_has_a_gap_before_the_pieces_are_sought():
    budget, reports = Budget(), []

    def stop_after_one_batch(progress):
        reports.append(progress)
        if len(reports) == 2:
            budget.abandon("signal")

    document = sweep(tangle(150, 600), Run(budget=budget, report=stop_after_one_batch))
    assert all(0 < gap < 0.5 for gap in summarise(document).sweep_gaps)


def test_the_proofs_find_what_the_heuristics_were_not_asked_for(karate):
    settings = SweepSettings(first_search=0, search_share=0)
    assert lines(passed_on(sweep(load(KARATE), Run(), settings=settings))) == lines(karate)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["karate", "dolphins", "football", "jazz"])
def test_the_known_sweeps_come_out_exactly(networks, benchmarks, name):
    document = passed_on(sweep(load(networks / f"{name}.graph"), Run()))
    known, summary = rows(benchmarks / "sweeps.tsv", f"{name}.graph"), summarise(document)
    assert lines(document) == [(row["low"], row["inside"], row["null"]) for row in known]
    assert [p["communities"] for p in summary.sweep] == [int(row["communities"]) for row in known]
    assert all(piece["optimal"] for piece in summary.sweep) and set(summary.sweep_gaps) == {0}
    assert len(encode(document)) < 50e6


def test_the_usual_optimum_of_karate_has_the_widest_range(karate):
    pieces, summary = summarise_sweep(karate), summarise(karate)
    usual = pieces[widest(pieces)[0]]
    assert (usual.low, usual.high) == (Fraction(104, 121), Fraction(52, 41))
    assert usual.membership == karate.partitions[0].membership
    assert summary.optimal and summary.certified


def test_a_partition_that_is_optimal_only_at_a_point_has_no_piece():
    # On a ring of six, two arcs tie with three at 1, and lose from there on.
    document = sweep(oracles.document_of(RING), Run(), low=1, high=2)
    assert [(p["low"], p["communities"]) for p in summarise(document).sweep] == [(1, 3)]


@pytest.mark.slow
@pytest.mark.parametrize("times", [0, 5, 40, 150, 400, 700])
def test_an_early_stop_is_honest_and_can_be_gone_on_from(times):
    posed = oracles.random_document(3, nodes=8, density=0.5, weights=True)
    stopped = passed_on(sweep(posed, Run(budget=Asked(times)), low=0.1, high=4))
    assert_honest_sweep(stopped)
    assert times or (summarise(stopped).stopped, summarise(stopped).sweep_gaps) == (
        "signal",
        [None],
    )
    finished = passed_on(sweep(stopped, Run()))
    assert lines(finished) == lines(sweep(posed, Run(), low=0.1, high=4))
    assert set(summarise(finished).sweep_gaps) == {0}


def test_a_proved_sweep_takes_no_more_work(karate):
    again = sweep(karate, Run(budget=Asked(0)))
    assert again.sweep == karate.sweep and again.stages[-1].stopped is None


def test_a_narrower_range_stays_proved_by_the_bounds_beside_it(karate):
    narrow = passed_on(sweep(karate, Run(budget=Asked(0)), low=1.1, high=1.3))
    assert [(p["communities"], p["optimal"]) for p in summarise(narrow).sweep] == [
        (4, True),
        (5, True),
    ]
    assert [bound.resolution for bound in narrow.sweep.bounds][-2:] == ["52/41", "208/135"]


def test_merging_joins_ranges_and_leaves_a_gap_where_none_was_swept(karate):
    parts = [sweep(load(KARATE), Run(), low=a, high=b) for a, b in [(0.5, 0.7), (1.6, 2)]]
    merged = passed_on(merge(parts))
    optimal = [piece["optimal"] for piece in summarise(merged).sweep]
    assert optimal == [True, False, False, True, True]
    assert lines(passed_on(merge([merged, karate]))) == lines(karate)
    assert lines(sweep(merged, Run())) == lines(karate)


def test_a_damaged_certificate_is_not_started_from(karate):
    first = karate.sweep.bounds[0]
    damaged = replace(first, certificate=replace(first.certificate, parts=[[10**6]]))
    given = replace(karate, sweep=replace(karate.sweep, bounds=[damaged]))
    assert lines(sweep(given, Run())) == lines(karate)


def test_threads_give_the_same_bytes(karate):
    with Threads(3) as workers:
        assert encode(sweep(load(KARATE), Run(workers=workers))) == encode(karate)


@pytest.mark.parametrize(("resolution", "communities"), [(0.5, 2), (1.5, 5), (2, 7)])
def test_the_document_at_a_resolution(karate, resolution, communities):
    document = at_resolution(karate, resolution)
    summary = summarise(document)
    assert (summary.resolution, summary.communities) == (resolution, communities)
    assert summary.optimal
    oracles.assert_sound(document)


@pytest.mark.parametrize(
    ("objective", "options", "complaint"),
    [
        ("modularity", {"low": 2}, "--low 2 must be below --high 2"),
        ("modularity", {"high": 1e7}, "--high must be from 0 to 1,000,000"),
        ("modularity", {"over": "coupling"}, "needs two or more layers"),
        ("cpm", {"low": 0.1}, "needs both --low and --high"),
    ],
)
def test_a_range_without_meaning_is_refused(objective, options, complaint):
    with pytest.raises(InputError, match=complaint):
        sweep(oracles.document_of(RING, objective=objective), Run(), **options)


def test_weights_far_apart_give_numbers_that_the_next_stage_reads():
    weights = [1.234567e300, 1.1e300, -1.3e299, 7.654321e-300, -3.3e-301, 9.7e299]
    edges = [(*edge, weight) for edge, weight in zip(RING, weights, strict=True)]
    document = passed_on(sweep(oracles.document_of(edges, signed=True), Run(), low=0.1, high=4))
    assert len(document.sweep.pieces) > 1
    assert all(piece["optimal"] for piece in summarise(document).sweep)


def test_tied_pieces_do_not_depend_on_the_order_of_the_lines():
    def groups(edges):
        result = modmax.sweep([(f"n{u}", f"n{v}") for u, v in edges], threads=1)
        return [set(map(frozenset, result.at(x).communities)) for x in (0.8, 1.5)]

    assert groups(RING) == groups(RING[::-1]) == groups(RING[2:] + RING[:2])
