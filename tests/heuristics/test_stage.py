"""The stage behind modmax-refine."""

import numpy as np
import pytest

from modmax.base.errors import InputError, ModmaxWarning
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.heuristics.settings import HeuristicSettings
from modmax.heuristics.stage import refine_partitions
from modmax.record.results import scored, with_partitions
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.running.workers import Threads
from tests.oracles import (
    allowed,
    assert_sound,
    optimum,
    partitions,
    random_document,
    reference,
    variant_document,
)

METHODS = ["kl", "multilevel", "pool"]
QUICK = HeuristicSettings(most_offspring=24)


def started(document, count=1):
    every = partitions(len(document.network.nodes))
    chosen = np.random.default_rng(0).permutation(every[allowed(document, every)])[:count]
    return with_partitions(document, scored(document, chosen, "test"), count)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(25))
def test_partitions_stay_allowed_and_get_no_worse(seed, method):
    document = started(variant_document(seed), 3)
    refined = refine_partitions(document, Run(), method=method, settings=QUICK)
    assert_sound(refined)
    for before, after in zip(document.partitions, refined.partitions, strict=True):
        assert after.score >= before.score


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_the_pool_finds_the_optimum_of_a_small_problem_from_nothing(seed):
    document = variant_document(seed)
    [found] = refine_partitions(document, Run(), method="pool", settings=QUICK).partitions
    assert found.score == pytest.approx(optimum(document))


@pytest.mark.slow
def test_the_pool_finds_the_best_known_partition_of_a_hard_network(networks):
    name, shorter = "celegans_metabolic.graph", HeuristicSettings(most_offspring=200)
    [found] = refine_partitions(
        load(networks / name), Run(), method="pool", settings=shorter
    ).partitions
    assert found.score == pytest.approx(float(reference(networks, name)["best"]), abs=1e-8)


@pytest.mark.slow
def test_the_pool_gives_the_same_bytes_on_any_number_of_threads():
    def bred(threads):
        with Threads(threads) as workers:
            document = random_document(0, nodes=150, density=0.05)
            return refine_partitions(
                document, Run(workers=workers), method="pool", keep=5, settings=QUICK
            )

    one, three = bred(1), bred(3)
    assert encode(one) == encode(three)
    assert len(one.partitions) == 5 and one.stages[-1].stopped is None


def test_the_pool_breeds_until_a_time_limit():
    none = HeuristicSettings(most_offspring=0)
    budget, generations = Budget(10**6), []

    def report(progress):
        generations.append(progress)
        if len(generations) == 3:
            budget.end("time-limit")

    with pytest.warns(ModmaxWarning, match="time limit"):
        refine_partitions(
            random_document(0), Run(budget=budget, report=report), method="pool", settings=none
        )
    assert len(generations) == 3


@pytest.mark.filterwarnings("ignore:the time limit")
@pytest.mark.parametrize("method", METHODS)
def test_with_no_time_there_is_still_an_answer(method):
    document = started(random_document(0, constraints=["apart", "communities"]))
    refined = refine_partitions(document, Run(budget=Budget(1e-9)), method=method)
    assert_sound(refined)
    assert refined.stages[-1].stopped == "time-limit"


def test_it_says_where_a_partition_comes_from():
    with pytest.raises(InputError, match="modmax-round or modmax-cut"):
        refine_partitions(random_document(0), Run())
