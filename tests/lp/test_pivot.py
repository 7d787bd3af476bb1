"""Pivot rounding, against the paper's rule applied to a dense matrix of distances."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from modmax.base.errors import InputError, ModmaxWarning
from modmax.base.labels import by_size, members
from modmax.document.document import Metric
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.heuristics.stage import refine_partitions
from modmax.lp.pivot import PivotSettings, round_metric
from modmax.lp.stage import solve_lp
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.running.workers import Threads
from tests.oracles import assert_sound, document_of, random_document, reference, variant_document

RULES = ["random", "largest", "smallest"]
UNLISTED = PivotSettings(most_listed=0)  # as if every network were too large to list its balls


def measured(document, seed=0):
    """With random lengths in sixteenths, so that halves and quarters are met exactly."""
    sixteenths = np.random.default_rng(seed).choice(
        [0, 1, 3, 4, 5, 8, 16], len(document.network.weight)
    )
    return replace(document, metric=Metric((sixteenths / 16).tolist()))


def possible_roundings(document, rule, *, through_removed=True):
    """Every partition that some order of centres gives."""
    network, size = document.network, len(document.network.nodes)
    lengths = np.full((size, size), np.inf)
    lengths[network.source, network.target] = document.metric.lengths

    def carve(remaining):
        nodes = list(range(size)) if through_removed else sorted(remaining)
        graph = csgraph_from_dense(lengths[np.ix_(nodes, nodes)], null_value=np.inf)
        for centre, row in zip(nodes, shortest_path(graph, directed=False), strict=True):
            ball = {v: d for v, d in zip(nodes, row, strict=True) if v in remaining and d <= 1 / 2}
            if centre in remaining:
                yield frozenset(ball if sum(ball.values()) < (len(ball) - 1) / 4 else [centre])

    @cache
    def outcomes(remaining):
        if not remaining:
            return {frozenset()}
        choices = set(carve(remaining))
        if rule != "random":
            wanted = (max if rule == "largest" else min)(map(len, choices))
            choices = {choice for choice in choices if len(choice) == wanted}
        return {rest | {choice} for choice in choices for rest in outcomes(remaining - choice)}

    return outcomes(frozenset(range(size)))


def roundings(document, rule, **options):
    rounded = round_metric(document, Run(), trials=400, pivot=rule, keep=400, **options).partitions
    return {frozenset(map(frozenset, members(np.int32(p.membership)))) for p in rounded}


@pytest.mark.slow
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("seed", range(12))
def test_the_trials_give_just_what_the_rule_can_give(seed, rule):
    document = measured(random_document(seed, nodes=6, density=0.5), seed)
    assert roundings(document, rule) == possible_roundings(document, rule)


@pytest.mark.parametrize("seed", range(12))
def test_unlisted_balls_grow_only_through_the_remaining_nodes(seed):
    document = measured(random_document(seed, nodes=6, density=0.5), seed)
    expected = possible_roundings(document, "random", through_removed=False)
    assert roundings(document, "random", settings=UNLISTED) == expected


def test_the_metric_of_a_partition_rounds_to_it():
    document, labels = random_document(0, nodes=30, density=0.9), by_size(np.arange(30) % 4)
    lengths = labels[document.network.source] != labels[document.network.target]
    document = replace(document, metric=Metric(lengths.astype(float).tolist()))
    assert round_metric(document, Run(), trials=1).partitions[0].membership == labels.tolist()


def test_a_half_that_a_solver_missed_by_a_little_is_still_within_the_radius():
    star = replace(document_of([(0, 1), (0, 2), (0, 3)]), metric=Metric([0, 0, 0.500002]))
    assert round_metric(star, Run(), pivot="largest").partitions[0].membership == [0, 0, 0, 0]


@given(st.integers(0, 10**6), st.sampled_from(RULES))
def test_every_rounding_obeys_the_constraints(seed, rule):
    document = measured(variant_document(seed), seed)
    assert_sound(round_metric(document, Run(seed=seed), trials=10, pivot=rule, keep=5))


def test_it_gives_the_same_bytes_on_any_number_of_threads():
    def rounded(threads):
        with Threads(threads) as workers:
            document = measured(random_document(0, nodes=40, density=0.1))
            return encode(round_metric(document, Run(workers=workers), trials=1100, keep=5))

    assert rounded(1) == rounded(3)


@pytest.mark.parametrize("rule", RULES)
def test_with_no_time_it_still_rounds_once(rule):
    document, run = measured(random_document(0)), Run(budget=Budget(1e-9))
    with pytest.warns(ModmaxWarning, match="time limit"):
        rounded = round_metric(document, run, trials=10**9, pivot=rule)
    assert len(rounded.partitions) == 1


def test_a_rule_that_needs_every_ball_is_refused_where_they_are_too_many():
    with pytest.raises(InputError, match="use --pivot random"):
        round_metric(measured(random_document(0)), Run(), pivot="largest", settings=UNLISTED)


def test_it_says_where_a_metric_comes_from():
    with pytest.raises(InputError, match="run modmax-lp first"):
        round_metric(random_document(0), Run())


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["karate.graph", "dolphins.graph", "lesmis.txt.gz", "polbooks.gml"]
)
def test_the_pipeline_reaches_the_figures_of_the_paper(networks, name):
    rounded = round_metric(solve_lp(load(networks / name), Run()), Run())
    [found] = refine_partitions(rounded, Run()).partitions
    assert round(found.score, 3) >= float(reference(networks, name)["paper_lp"])


@pytest.mark.slow
def test_football_has_several_partitions_near_the_best(networks):
    rounded = round_metric(solve_lp(load(networks / "football.gml"), Run()), Run(), keep=20)
    scores = [partition.score for partition in refine_partitions(rounded, Run()).partitions]
    assert round(scores[0], 4) == 0.6046 and scores[2] > 0.604
