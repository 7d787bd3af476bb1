"""The stage behind modmax-sdp, and the paper's figures through the whole pipeline."""

import numpy as np
import pytest

from modmax.base.errors import InputError, ModmaxWarning
from modmax.formats.document.codec import decode, encode
from modmax.formats.load import load
from modmax.heuristics.stage import refine_partitions
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.running.workers import Threads
from modmax.sdp.hierarchy import cut_embedding
from modmax.sdp.stage import solve_sdp
from tests.oracles import document_of, optimum, random_document, reference

PAPER = [
    "karate.graph",
    "dolphins.graph",
    "lesmis.txt.gz",
    "polbooks.gml",
    "football.gml",
    "jazz.graph",
    "celegans_metabolic.graph",
    "email.graph",
]


@pytest.mark.slow
@pytest.mark.parametrize("name", PAPER)
def test_the_pipeline_reaches_the_figures_of_the_paper(networks, name):
    row, solved = reference(networks, name), solve_sdp(load(networks / name), Run())
    assert solved.bounds[0].value == pytest.approx(float(row["two_way"]), abs=2e-5)
    refined = refine_partitions(cut_embedding(solved, Run()), Run())
    assert round(refined.partitions[0].score, 3) >= float(row["paper_vp"])


@pytest.mark.parametrize(("name", "score"), [("karate.gml", 0.3718), ("polbooks.gml", 0.4569)])
def test_the_first_split_is_that_of_the_paper(networks, name, score):
    [split] = cut_embedding(solve_sdp(load(networks / name), Run()), Run(), splits=1).partitions
    assert (round(split.score, 4), max(split.membership)) == (score, 1)


@pytest.mark.slow
def test_scs_and_the_low_rank_solver_agree():
    document = random_document(
        1, nodes=25, weights="real", directed=True, signed=True, constraints=["together"]
    )
    by_scs, by_ascent = (solve_sdp(document, Run(), solver=name) for name in ("scs", "low-rank"))
    assert (by_scs.stages[-1].solver, by_scs.stages[-1].converged) == ("scs", True)
    assert by_scs.bounds[0].value == pytest.approx(by_ascent.bounds[0].value, abs=2e-5)
    assert decode(encode(by_scs), "test").embedding == by_scs.embedding


def test_the_low_rank_solver_stands_in_when_scs_is_stopped():
    document = random_document(0)
    with pytest.warns(ModmaxWarning, match="time limit"):
        solved = solve_sdp(document, Run(budget=Budget(1e-9)), solver="scs")
    assert (solved.stages[-1].solver, solved.stages[-1].stopped) == ("low-rank", "time-limit")
    assert solved.bounds[0].value >= optimum(document, most=2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "scs"}, r"SCS would need about .* GB.*use --solver low-rank"),
        ({"rank": 5000}, "use a lower --rank"),
        ({"solver": "scs", "rank": 3}, "--rank belongs to the low-rank solver"),
    ],
)
def test_what_cannot_work_is_refused(monkeypatch, options, message):
    monkeypatch.setattr("modmax.running.memory.available", lambda: 10**9)
    with pytest.raises(InputError, match=message):
        solve_sdp(document_of([(0, 34_999)]), Run(), **options)


def test_a_rank_that_is_too_low_is_kept_and_does_not_converge():
    solved = solve_sdp(random_document(0, nodes=30), Run(), rank=1)
    assert np.array(solved.embedding.vectors).shape == (30, 1)
    assert solved.stages[-1].converged is False


@pytest.mark.slow
def test_the_pipeline_gives_the_same_bytes_on_any_number_of_threads():
    def pipeline(threads):
        with Threads(threads) as workers:
            run = Run(seed=3, workers=workers)
            solved = solve_sdp(random_document(0, nodes=200, density=0.012), run)
            return encode(refine_partitions(cut_embedding(solved, run, keep=3), run))

    assert pipeline(1) == pipeline(3)
