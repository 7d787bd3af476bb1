"""Files of format version 3, as users may have kept them. They are never to be written again."""

import shutil

import pytest

import modmax
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.search.stage import solve
from tests import oracles
from tests.samples.support import SAMPLES, assert_holds, first_line
from tests.verdict import verify

FOLDER = SAMPLES / "version3"
LAYERED = "ordered", "categorical", "shared"
NAMES = *LAYERED, "coupling", "sizes", "free", "floor", "samples"
PROOFS = {"categorical": FOLDER / "categorical.proof"}


def written(name):
    return first_line(FOLDER / f"{name}.json")


def opened(name, **options):
    return load(FOLDER / f"{name}.json", **options)


def certificate(name):
    return written(name)["bounds"][0]["certificate"]


def test_the_samples_use_what_version_3_adds():
    assert {written(name)["version"] for name in NAMES} == {3}
    assert tuple(written(name)["problem"]["layers"] for name in LAYERED) == LAYERED
    assert written("ordered")["cores"] and certificate("categorical")["kind"] == "file"
    swept = written("coupling")["sweep"]
    assert swept["over"] == "coupling" and len(swept["pieces"]) > 1
    kinds = {block["kind"] for leaf in certificate("sizes")["leaves"] for block in leaf["rows"]}
    assert kinds >= {"min-size", "max-size"}
    assert certificate("free")["free"] and certificate("floor")["floor"]
    assert written("samples")["significance"]["samples"]
    assert written("samples")["bootstrap"]["departures"]["node"]

    saved = first_line(FOLDER / "unfinished.checkpoint")
    assert saved["version"] == 3 and saved["closed"] and saved["open"]
    assert written("unfinished")["network"]["layers"]


def test_a_sweep_over_the_coupling_is_widened():
    before = modmax.verify_proof(FOLDER / "coupling.json")
    after = modmax.sweep(before, high=50, threads=1)
    assert after.sweep[0] == before.sweep[0] and after.sweep[-1]["high"] == 50
    assert all(piece["optimal"] for piece in modmax.verify_proof(after).sweep)


@pytest.mark.parametrize("analysis", ["significance", "bootstrap"])
def test_more_samples_follow_those_that_were_drawn(analysis, tmp_path):
    before = written("samples")[analysis]["samples"]
    more = getattr(modmax, analysis)(FOLDER / "samples.json", samples=len(before) + 1, threads=1)
    more.save(tmp_path / "more.json")
    assert_holds(first_line(tmp_path / "more.json")[analysis]["samples"][:-1], before)


def test_a_checkpoint_resumes_to_the_optimum(tmp_path):
    checkpoint = tmp_path / "checkpoint"
    shutil.copy(FOLDER / "unfinished.checkpoint", checkpoint)
    closed_leaf = checkpoint.read_bytes().splitlines()[1]
    document = solve(opened("unfinished"), Run(), checkpoint=checkpoint)
    assert summarise(document).score == pytest.approx(oracles.optimum(document))
    assert closed_leaf in encode(document)
    assert "proved optimal" in verify(document)
