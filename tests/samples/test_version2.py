"""Files of format version 2, as users may have kept them. They are never to be written again."""

import json
import shutil

import pytest

from modmax.analysis.cores.stage import find_cores
from modmax.analysis.sweep.stage import sweep
from modmax.document.certificate import BY_SYMMETRY
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.report.summary import summarise
from modmax.running.run import Run
from modmax.search.stage import solve
from tests import oracles
from tests.samples.support import SAMPLES, first_line
from tests.verdict import verify

FOLDER = SAMPLES / "version2"
NAMES = "given", "cpm", "core", "symmetry", "sweep", "cores"
PROOFS = {"cpm": FOLDER / "cpm.proof"}


def written(name):
    return first_line(FOLDER / f"{name}.json")


def opened(name, **options):
    return load(FOLDER / f"{name}.json", **options)


def leaves(name):
    return written(name)["bounds"][0]["certificate"]["leaves"]


def test_the_samples_use_what_version_2_adds():
    assert {written(name)["version"] for name in NAMES} == {2}
    assert written("given")["given"] and written("cpm")["problem"]["objective"] == "cpm"
    assert len(written("sweep")["sweep"]["pieces"]) > 1
    assert written("cores")["cores"]["witnesses"] and written("cores")["cores"]["bounds"]
    assert any(leaf["core"] and leaf["factor"] for leaf in leaves("core"))
    assert any(y == BY_SYMMETRY for leaf in leaves("symmetry") for *_, y in leaf["fixed"])

    reductions, *filed = map(json.loads, PROOFS["cpm"].read_bytes().splitlines())
    assert any(p for _, _, p, _ in reductions["joins"])
    assert "hub" in {block["kind"] for leaf in filed for block in leaf["rows"]}

    saved = first_line(FOLDER / "unfinished.checkpoint")
    assert saved["version"] == 2 and saved["closed"] and saved["open"]


def test_a_sweep_is_widened():
    before = opened("sweep")
    after = sweep(before, Run(), high=4)
    assert after.sweep.pieces[0] == before.sweep.pieces[0]
    assert len(after.sweep.pieces) > len(before.sweep.pieces)
    assert all(piece["optimal"] for piece in summarise(after).sweep)
    verify(after)


def test_cores_go_on_to_a_narrower_margin():
    before = opened("cores")
    after = find_cores(before, Run(), within=0)
    assert after.cores.membership == before.cores.best and summarise(after).cores_proved
    verify(after)


def test_a_checkpoint_resumes_to_the_optimum(tmp_path):
    checkpoint = tmp_path / "checkpoint"
    shutil.copy(FOLDER / "unfinished.checkpoint", checkpoint)
    closed_leaf = checkpoint.read_bytes().splitlines()[1]
    document = solve(opened("unfinished"), Run(), checkpoint=checkpoint)
    assert summarise(document).score == pytest.approx(oracles.optimum(document))
    assert closed_leaf in encode(document)
    assert "proved optimal" in verify(document)
