"""Under limits on size the free problem is searched first, and left once the limits bind."""

import pytest

from modmax.analysis.merge import merge
from modmax.formats.load import load
from modmax.formats.options import Posing
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.search.stage import solve
from modmax.verdict import check
from tests import oracles
from tests.cli.support import KARATE
from tests.heuristics.test_sizes import sized_document
from tests.search.support import Countdown, assert_honest, assert_proved

pytestmark = pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")

TRIANGLES = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)]


def test_limits_that_the_free_optimum_obeys_take_its_proof(tmp_path):
    free, posed = solve(load(KARATE), Run()), load(KARATE, posing=Posing(min_size=5, max_size=12))
    limited = solve(posed, Run())
    assert_proved(limited, free.partitions[0].score)
    proof, own = (each.bounds[0].certificate for each in (free, limited))
    assert own.free and not proof.free
    assert (own.joins, own.leaves) == (proof.joins, proof.leaves)
    filed = solve(posed, Run(), certificate=tmp_path / "proof")
    assert filed.bounds[0].certificate.free
    assert summarise(check(filed, certificate=tmp_path / "proof").document).proved


def test_the_free_proof_serves_where_only_isolated_nodes_break_the_limits():
    posed = oracles.document_of(TRIANGLES, 8, min_size=3)
    document = solve(posed, Run())
    assert_proved(document, oracles.optimum(posed))
    assert document.bounds[0].certificate.free


def test_limits_that_bind_get_a_proof_of_their_own():
    posed = oracles.document_of(TRIANGLES, max_size=2)
    document = solve(posed, Run())
    assert_proved(document, oracles.optimum(posed))
    assert not document.bounds[0].certificate.free


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_a_stop_in_either_search_is_honest_and_can_be_gone_on_from(seed, tmp_path):
    posed = sized_document(seed)
    best, stopped = oracles.optimum(posed), []
    for questions in 0, 15, 40, 90:
        checkpoint = tmp_path / str(questions)
        stopped.append(solve(posed, Run(budget=Countdown(questions)), checkpoint=checkpoint))
        assert_honest(stopped[-1], best)
        assert_proved(solve(stopped[-1], Run()), best)
        assert_proved(solve(posed, Run(), checkpoint=checkpoint), best)
    assert_honest(merge(stopped), best)


@pytest.mark.parametrize("seed", range(6))
def test_a_layered_search_goes_on_from_its_checkpoint(seed, tmp_path):
    posed = oracles.layered_document(
        seed, count=2, objective=oracles.OBJECTIVES[seed % len(oracles.OBJECTIVES)]
    )
    best, checkpoint = oracles.optimum(posed), tmp_path / "checkpoint"
    stopped = solve(posed, Run(budget=Countdown(8)), checkpoint=checkpoint)
    assert_honest(stopped, best)
    finished = solve(posed, Run(), checkpoint=checkpoint)
    assert_proved(finished, best)
    assert summarise(merge([stopped, finished])).proved
