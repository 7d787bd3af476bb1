"""The p-value against enumeration, and what becomes of samples from one run to the next."""

import numpy as np
import pytest
from msgspec.structs import replace

from modmax.analysis.sampling import engine
from modmax.analysis.sampling.engine import Original
from modmax.analysis.sampling.null_models import null_network
from modmax.analysis.sampling.significance import significance
from modmax.base.errors import InputError, ModmaxWarning
from modmax.document.document import new_document
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.record.results import with_given
from modmax.report.claims import Claims
from modmax.report.summary import summarise
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.running.workers import Threads
from modmax.search.stage import solve
from tests import oracles
from tests.analysis.sampling.support import distribution, rows_of, with_rows
from tests.analysis.support import CLOSE, Asked, passed_on
from tests.cli.support import KARATE

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

TRIANGLES = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)]


@pytest.fixture(scope="module")
def karate():
    return solve(load(KARATE), Run())


def optimum(document):
    """By enumeration, also where a pair has an edge of each sign."""
    rows = rows_of(document.network)
    if len({row[:3] for row in rows}) == len(rows):
        return oracles.optimum(document)
    signs = [[row for row in rows if (row[3] > 0) == sign] for sign in (True, False)]
    weights = [sum(abs(row[3]) for row in each) for each in signs]
    every = oracles.partitions(len(document.network.nodes))
    scores = [oracles.modularity(with_rows(document, each), every) for each in signs]
    return np.average(scores, axis=0, weights=weights).max()


def assert_brackets_each_optimum(document, model, samples=4):
    document = passed_on(significance(document, Run(seed=3), model=model, samples=samples))
    original, null = Original.of(document), Claims.of(document).significance
    observed, oriented = optimum(document), document.problem.oriented
    for index, sample in enumerate(null.data.samples):
        rng = engine.generator(3, index)
        network = null_network(original.network, model, rng, Budget(), oriented=oriented)
        best = optimum(
            with_rows(new_document(document.network, document.problem), rows_of(network))
        )
        assert sample.score == pytest.approx(best, abs=CLOSE) and sample.bound >= best - CLOSE
        assert null.possible[index] == null.certain[index] == (best >= observed - CLOSE)


@pytest.mark.slow
@pytest.mark.parametrize("objective", oracles.OBJECTIVES)
@pytest.mark.parametrize("seed", range(12))
def test_each_sample_is_decided_as_enumeration_would(seed, objective):
    assert_brackets_each_optimum(oracles.variant_document(seed, objective=objective), "degrees")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_and_so_is_each_that_keeps_the_strengths(seed):
    fixed = {"signed": True, "constraints": ()} if seed % 2 else {"signed": False}
    assert_brackets_each_optimum(oracles.variant_document(seed, weights=True, **fixed), "strengths")


@pytest.mark.parametrize("seed", range(12))
def test_and_each_with_layers(seed):
    assert_brackets_each_optimum(oracles.layered_document(seed), "degrees", samples=2)


@pytest.mark.parametrize("seed", range(6))
def test_and_each_under_limits_on_size(seed):
    free = oracles.variant_document(seed, nodes=8, constraints=())
    limits = [{"min_size": 3}, {"max_size": 3}, {"min_size": 2, "max_size": 3}][seed % 3]
    assert_brackets_each_optimum(
        new_document(free.network, replace(free.problem, **limits)), "degrees"
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "document"),
    [
        ("degrees", oracles.document_of(TRIANGLES)),
        ("degrees", oracles.document_of([(0, 1, np.pi), (1, 2, 0.31), (2, 3, 1), (3, 4, 0.31)])),
        (
            "strengths",
            oracles.document_of([(0, 2, 2), (0, 3, 1), (1, 3, 1), (1, 4, 2)], bipartite=True),
        ),
    ],
)
def test_p_is_near_the_enumerated_value(model, document):
    observed, samples = oracles.optimum(document), 299
    exact = sum(
        chance
        for rows, chance in distribution(document, model).items()
        if oracles.optimum(with_rows(document, rows)) >= observed - CLOSE
    )
    summary = summarise(significance(document, Run(), model=model, samples=samples))
    assert 0.05 < exact < 0.95 and summary.p == summary.p_least
    assert abs(summary.p - exact) < 3 * np.sqrt(exact * (1 - exact) / samples)


@pytest.mark.slow
def test_networks_from_the_null_model_are_seldom_significant():
    """With 19 samples, p is 0.05 in one case of twenty at most."""
    start, found = oracles.random_document(0, nodes=12, density=0.3, weights="real"), []
    for seed in range(60):
        rng = np.random.default_rng([seed, 9])
        network = null_network(start.network, "degrees", rng, Budget(), oriented=False)
        document = with_rows(start, rows_of(network))
        found.append(summarise(significance(document, Run(seed=seed), samples=19)).p)
    assert np.count_nonzero(np.array(found) <= 0.05) <= 7  # 3 are expected, and 8 once in 100 runs
    assert 0.4 < np.mean(found) < 0.65


def test_the_figures_are_those_of_the_samples(karate):
    document = significance(karate, Run(), samples=9)
    summary, scores = summarise(document), [each.score for each in document.significance.samples]
    assert (summary.null_model, summary.null_samples) == ("degrees", 9)
    assert (summary.p, summary.p_least) == (0.1, 0.1)
    assert summary.null_mean == pytest.approx(np.mean(scores))
    assert summary.null_sd == pytest.approx(np.std(scores, ddof=1))
    assert summary.z == pytest.approx((summary.score - np.mean(scores)) / np.std(scores, ddof=1))
    alone = summarise(significance(karate, Run(), samples=1))
    assert (alone.null_sd, alone.z, alone.p) == (None, None, 0.5)


def test_a_sample_that_is_not_bounded_counts(karate, monkeypatch):
    monkeypatch.setattr("modmax.analysis.sampling.searches._BOUNDING_WORK", 0)
    monkeypatch.setattr("modmax.analysis.sampling.searches._BOUNDING_COOLINGS", 0)
    summary = summarise(passed_on(significance(karate, Run(), samples=4)))
    assert (summary.p, summary.p_least) == (1, 0.2)


@pytest.mark.slow
def test_a_later_run_goes_on_to_the_same_samples(karate):
    whole = significance(karate, Run(seed=5), samples=6).significance
    for times in range(0, 150, 37):
        cut = passed_on(significance(karate, Run(seed=5, budget=Asked(times)), samples=6))
        done = cut.significance.samples if cut.significance else []
        assert len(done) < 6 and done == whole.samples[: len(done)]
        assert summarise(cut).stopped == "signal"
        again = significance(cut, Run(seed=5), samples=None if done else 6)
        assert again.significance == whole
    assert (
        done
        and significance(again, Run(seed=5), samples=2).significance.samples == whole.samples[:2]
    )


def test_the_bytes_do_not_depend_on_threads_or_on_the_order_of_the_file(tmp_path):
    lines = [f"{u} {v} {1 + u * v % 3}\n" for u, v in TRIANGLES]
    (tmp_path / "a").write_text("".join(lines))
    (tmp_path / "b").write_text("".join(reversed(lines)))
    one, other = (significance(load(tmp_path / name), Run(), samples=12) for name in "ab")
    assert one.significance == other.significance
    with Threads(3) as workers:
        assert encode(
            significance(load(tmp_path / "a"), Run(workers=workers), samples=12)
        ) == encode(one)


def test_another_seed_or_model_starts_anew(karate):
    first = significance(karate, Run(), samples=2)
    with pytest.warns(ModmaxWarning, match="2 samples had another seed"):
        assert significance(first, Run(seed=1)).significance.samples != first.significance.samples
    with pytest.warns(ModmaxWarning, match="another null model"):
        assert significance(first, Run(), model="strengths").significance.wanted == 2


def test_a_better_partition_renews_p():
    poor = with_given(load(KARATE), np.arange(34, dtype=np.int32) % 2, "given")
    tested = significance(poor, Run(), samples=4)
    assert not tested.bounds and (summarise(tested).p, summarise(tested).p_least) == (1, 0.2)
    solved = solve(tested, Run())  # the samples were never bounded, so they still count
    assert (summarise(solved).p, summarise(solved).p_least) == (1, 0.2) and summarise(solved).z > 3
    renewed = summarise(significance(solved, Run()))
    assert (renewed.p, renewed.p_least, renewed.null_samples) == (0.2, 0.2, 4)


def test_solving_takes_an_eighth_of_the_time_and_heeds_a_signal(monkeypatch):
    budgets, whole = [], Budget(1000)
    monkeypatch.setattr(engine, "solve", lambda document, run, work: budgets.append(run.budget))
    engine.with_partition(load(KARATE), Run(budget=whole), 1)
    [share] = budgets
    assert 100 < share.remaining() <= 125 and not share.spent()
    whole.end("signal")
    assert share.spent() and share.stopped == "signal"


def correlations():
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(6, 20)))
    edges = [(u, v, matrix[u, v]) for u in range(6) for v in range(u + 1, 6)]
    return oracles.document_of(edges, signed=True)


@pytest.mark.parametrize(
    ("document", "model", "words"),
    [
        (oracles.document_of([(0, 1), (0, 2), (0, 3)]), "degrees", "cannot move"),
        (oracles.document_of([(0, 1), (0, 2), (0, 3), (1, 2, 9)]), "degrees", "cannot move any"),
        (oracles.document_of([(0, 1, 3), (0, 2, 1)], bipartite=True), "strengths", "cannot move"),
        (correlations(), "degrees", "correlations"),
        (oracles.document_of(TRIANGLES), "strengths", "--model degrees suits"),
        (oracles.document_of(TRIANGLES), "degrees", None),
    ],
)
def test_it_says_where_a_model_does_not_suit(document, model, words, recwarn):
    tested = significance(document, Run(), model=model, samples=9)
    caveats = Claims.of(passed_on(tested)).significance.caveats
    assert [str(each.message) for each in recwarn] == caveats
    assert words in " ".join(caveats) if words else not caveats


def test_counts_are_checked_before_any_work():
    document = replace(correlations(), partitions=[])
    with pytest.raises(InputError, match="no whole number; use --model degrees"):
        significance(document, Run(budget=None), model="strengths")
