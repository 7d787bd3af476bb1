"""Files of format version 1, as users may have kept them. They are never to be written again."""

import json
import shutil
from pathlib import Path

import pytest

import modmax
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.report.summary import summarise
from modmax.running.budget import Budget
from modmax.running.run import Run
from modmax.search.stage import solve
from tests import oracles
from tests.samples.support import SAMPLES, assert_holds, first_line
from tests.verdict import verify

PROOFS = {"full.json": None, "branching.json": None, "separate.json": SAMPLES / "separate.proof"}


def test_the_samples_use_every_part_of_the_formats():
    full = first_line(SAMPLES / "full.json")
    assert all(full.values())
    assert [key for key, value in full["problem"].items() if not value] == ["bipartite"]
    assert {bound["covers"] for bound in full["bounds"]} == {"all", "two-way"}

    leaves = first_line(SAMPLES / "branching.json")["bounds"][0]["certificate"]["leaves"]
    assert all(leaf["fixed"] for leaf in leaves) and any(leaf["factor"] for leaf in leaves)
    assert {rows["kind"] for leaf in leaves for rows in leaf["rows"]} == {"star", "crowd", "forest"}

    reductions = first_line(SAMPLES / "separate.proof")
    assert reductions["joins"] and len(reductions["parts"]) > 1

    saved = first_line(SAMPLES / "unfinished.checkpoint")
    assert saved["closed"] and saved["open"]


@pytest.mark.parametrize("name", PROOFS)
def test_a_document_opens_whole(name):
    assert_holds(json.loads(encode(load(SAMPLES / name))), first_line(SAMPLES / name))


@pytest.mark.parametrize("name", PROOFS)
def test_a_proof_verifies(name):
    verdict = verify(load(SAMPLES / name, trust_claims=True), certificate=PROOFS[name])
    assert "is proved optimal" in verdict


@pytest.mark.parametrize("name", PROOFS)
def test_a_search_goes_on_from_a_document(name, recwarn):
    before = load(SAMPLES / name)
    after = solve(before, Run(), keep=3)  # which the document alone cannot answer
    assert after.stages[:-1] == before.stages and after.stages[-1].solver == "branch-and-cut"
    assert summarise(after).modularity == summarise(before).modularity
    assert "is proved optimal" in verify(after, certificate=PROOFS[name])
    assert not recwarn.list


@pytest.fixture
def checkpoint(tmp_path):
    return Path(shutil.copy(SAMPLES / "unfinished.checkpoint", tmp_path))


def test_a_checkpoint_opens_whole(checkpoint):
    saved, budget = first_line(checkpoint), Budget()
    budget.end("signal")
    problem = load(SAMPLES / "unfinished.json")
    with pytest.warns(modmax.ModmaxWarning, match="signal"):
        document = solve(problem, Run(budget=budget), checkpoint=checkpoint)
    [bound] = document.bounds
    assert bound.value == saved["bound"]["value"]
    assert len(bound.certificate.leaves) == len(saved["closed"]) + len(saved["open"])
    assert first_line(checkpoint)["partitions"] == saved["partitions"]
    verify(document)


def test_a_checkpoint_resumes_to_the_optimum(checkpoint):
    closed_leaf = checkpoint.read_bytes().splitlines()[1]
    document = solve(load(SAMPLES / "unfinished.json"), Run(), checkpoint=checkpoint)
    assert summarise(document).modularity == pytest.approx(oracles.optimum(document))
    assert closed_leaf in encode(document)
    assert "is proved optimal" in verify(document)
