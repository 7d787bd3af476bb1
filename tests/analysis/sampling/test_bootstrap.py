"""The bootstrap against enumeration and plain sets, and from one run to the next."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from modmax.analysis.sampling import engine
from modmax.analysis.sampling.bootstrap import bootstrap, perturbed
from modmax.analysis.sampling.engine import Original
from modmax.analysis.sampling.matching import matched
from modmax.base.errors import ModmaxWarning
from modmax.base.labels import by_size
from modmax.export import table
from modmax.formats.load import load
from modmax.record.results import with_given
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.running.workers import Threads
from modmax.search.stage import solve
from tests import oracles
from tests.analysis.sampling.support import rows_of, with_rows
from tests.analysis.support import CLOSE, Asked, passed_on
from tests.cli.support import KARATE

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")


@pytest.fixture(scope="module")
def karate():
    return solve(load(KARATE), Run())


def bridged():
    """Two cliques, and node 12 with three edges to the first and two to the second."""
    cliques = [(u + k, v + k) for k in (0, 6) for u in range(6) for v in range(u + 1, 6)]
    return oracles.document_of(sorted([*cliques, *((u, 12) for u in (0, 1, 2, 6, 7))]))


@pytest.mark.parametrize("noise", [0.1, 1, 2])
def test_the_noise_is_the_deviation_of_a_weight(noise):
    weight = perturbed(np.full(200_000, -3.0), noise, np.random.default_rng(0)) / -3
    assert (weight.mean(), weight.std()) == pytest.approx((1, noise), rel=0.02)


def test_no_weight_vanishes_or_overflows():
    weight = perturbed(np.repeat([5e-324, 1, 1.7e308], 1000), 10, np.random.default_rng(0))
    assert (weight > 0).all() and np.isfinite(weight).all()


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 5)), min_size=1, max_size=30))
def test_matching_agrees_with_plain_sets(pairs):
    best, labels = by_size([b for b, _ in pairs]), np.array([g for _, g in pairs], np.int32)
    moved, joined, jaccard = matched(best, labels, np.random.default_rng(0))
    groups = [set(np.flatnonzero(labels == group)) for group in set(labels)]
    for number in range(best.max() + 1):
        nodes = set(np.flatnonzero(best == number))
        assert jaccard[number] == max(len(nodes & g) / len(nodes | g) for g in groups)
        stayed = nodes - set(moved)
        assert stayed in [nodes & g for g in groups]
        assert len(stayed) == max(len(nodes & g) for g in groups)
    for node, community in zip(moved, joined, strict=True):
        there = Counter(best[labels == labels[node]])
        assert there[community] and max(there[community], there[best[node]]) == max(there.values())


def test_a_tie_favours_no_node():
    best, labels, rng = np.zeros(2, np.int32), np.arange(2), np.random.default_rng(0)
    assert 70 < sum(matched(best, labels, rng).moved[0] for _ in range(200)) < 130


def test_the_node_on_the_bridge_is_the_doubtful_one():
    document = passed_on(bootstrap(bridged(), Run()))
    nodes, home = table(document, "nodes"), document.partitions[0].membership
    assert min(nodes["confidence"][:12]) > 0.85 and summarise(document).optimal
    # Three exponential weights outweigh two in 11 cases of 16. The null term shifts that a little.
    assert nodes["confidence"][12] == pytest.approx(11 / 16, abs=0.15)
    assert (nodes["community"][12], nodes["alternative"][12]) == (home[0], home[6])
    stability = table(document, "communities")["stability"]
    assert stability == summarise(document).stability and 0.85 < min(stability) < 1
    assert sum(table(document, "samples")["moved"]) == round(100 * (13 - sum(nodes["confidence"])))


def test_without_noise_nothing_moves():
    nodes = table(bootstrap(bridged(), Run(), noise=0, samples=3), "nodes")
    assert (nodes["confidence"], nodes["alternative"]) == ([1] * 13, [None] * 13)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(18))
def test_a_sample_is_of_the_same_problem(seed):
    make = oracles.layered_document if seed % 2 else oracles.variant_document
    document = make(seed, objective=oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)])
    document, network = (
        passed_on(bootstrap(document, Run(), samples=3)),
        Original.of(document).network,
    )
    shortfalls = []
    for index, sample in enumerate(document.bootstrap.samples):
        weight = perturbed(network.weight, 1, engine.generator(0, index))
        rows = [(*row[:3], w) for row, w in zip(rows_of(network), weight, strict=True)]
        shortfalls.append(oracles.optimum(with_rows(document, rows)) - sample.score)
    assert abs(min(shortfalls)) < CLOSE
    assert len(document.bootstrap.best) == oracles.copies(document)


def test_a_later_run_goes_on_to_the_same_result(karate):
    whole = bootstrap(karate, Run(), samples=12, noise=0.5).bootstrap
    cut = passed_on(bootstrap(karate, Run(budget=Asked(20)), samples=12, noise=0.5))
    assert 0 < len(cut.bootstrap.samples) < 12 and summarise(cut).stopped == "signal"
    with Threads(3) as workers:
        assert bootstrap(cut, Run(workers=workers)).bootstrap == whole
    assert bootstrap(karate, Run(budget=Asked(0))).bootstrap is None


def test_the_order_of_the_file_does_not_matter(tmp_path):
    lines = [f"n{u} n{v}\n" for _, u, v, _ in rows_of(bridged().network)]
    found = []
    for order in lines, lines[::-1]:
        (tmp_path / "net").write_text("".join(order))
        nodes = table(bootstrap(load(tmp_path / "net"), Run(), samples=20), "nodes")
        found.append(sorted(zip(nodes["name"], nodes["confidence"], strict=True)))
    assert found[0] == found[1]


@pytest.mark.parametrize(
    ("seed", "options", "words"),
    [(1, {}, "another seed"), (0, {"noise": 2}, "--noise"), (0, {"samples": 2}, "larger")],
)
def test_other_options_start_anew(karate, seed, options, words):
    first = bootstrap(karate, Run(), samples=3)
    with pytest.warns(ModmaxWarning, match=words):
        again = bootstrap(first, Run(seed=seed), **options)
    assert (
        again.bootstrap == bootstrap(karate, Run(seed=seed), **{"samples": 3} | options).bootstrap
    )


def test_a_better_partition_drops_it():
    halves = with_given(load(KARATE), np.arange(34, dtype=np.int32) // 17, "given")
    tested = bootstrap(halves, Run(), samples=3)
    assert len(summarise(tested).stability) == 2
    with pytest.warns(ModmaxWarning, match="bootstrap .* is dropped"):
        solved = solve(tested, Run())
    assert solved.bootstrap is None and "confidence" not in table(solved, "nodes")
