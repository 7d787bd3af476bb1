"""Searches that are stopped or killed, and resume from their checkpoints."""

import gzip
import json
import os
import random
import signal
import sys
import time
from pathlib import Path

import pytest

from tests.cli.support import (
    KARATE_OPTIMUM,
    await_work,
    branching_network,
    endless_network,
    summary_of,
    until,
)

# modmax-solve, but saving after every round, so that many kills land in the middle of a save.
EAGER_SOLVE = """
import sys
from modmax_cli.main import main
from modmax.search import checkpoint
checkpoint._SHORTEST_INTERVAL = checkpoint._WORK_PER_SAVE = 0
sys.argv[0] = "modmax-solve"
main()
"""


def heading_of(path):
    return json.loads(Path(path).read_bytes().partition(b"\n")[0])


@pytest.mark.slow
def test_a_proof_survives_twenty_kills(modmax, processes, tmp_path):
    network, saved = branching_network(tmp_path), tmp_path / "saved"
    modmax("solve --time-limit 0 -o undisturbed.json", network)
    options = f"{network} --checkpoint saved --certificate proof.gz -o out.json --threads 1"
    chance, bounds = random.Random(0), []

    def last_save():
        return saved.exists() and saved.stat().st_mtime_ns

    for turn in range(20):
        before = last_save()
        solver = processes.start(sys.executable, "-c", EAGER_SOLVE, "-v", *options.split())
        await_work(solver)
        if turn % 2 == 0:  # so that the search advances, however slow the machine
            until(lambda: last_save() != before)  # noqa: B023
        time.sleep(chance.uniform(0, 0.05))
        solver.kill()
        assert solver.wait() in (0, -signal.SIGKILL)
        bounds.append(heading_of(saved)["bound"]["value"])
        assert not Path("out.json").exists() or summary_of(Path("out.json")).optimal
        assert not Path("proof.gz").exists() or gzip.decompress(Path("proof.gz").read_bytes())

    assert bounds == sorted(bounds, reverse=True) and len(set(bounds)) > 2
    assert modmax(f"solve {options}") == (0, b"", "")
    assert "proved optimal" in modmax("verify out.json --certificate proof.gz").err
    optimum = summary_of(Path("undisturbed.json")).upper_bound
    assert summary_of(Path("out.json")).modularity == optimum


@pytest.mark.slow
def test_a_resumed_search_starts_with_the_saved_partition_and_bound(modmax, tmp_path):
    solve = f"solve {endless_network(tmp_path)} --checkpoint saved.gz"
    modmax(f"{solve} --time-limit 1.5 -o first.json")
    modmax(f"{solve} --time-limit 1e-6 -o second.json")
    first, second = summary_of(Path("first.json")), summary_of(Path("second.json"))
    assert (second.modularity, second.upper_bound) == (first.modularity, first.upper_bound)
    assert modmax("verify second.json").status == 0


def test_leaves_closed_within_a_gap_are_opened_for_a_smaller_one(modmax, karate):
    modmax("solve karate.gml --checkpoint saved --gap 0.5 -o loose.json")
    assert heading_of("saved")["closed"] and not summary_of(Path("loose.json")).optimal
    report = json.loads(modmax("solve karate.gml --checkpoint saved | verify | bound --json").out)
    assert report["upper_bound"] == KARATE_OPTIMUM


@pytest.mark.parametrize(
    ("change", "options", "reason"),
    [
        (lambda data: data, "--resolution 2", "of another problem"),
        (lambda data: data, "--max-communities 2", "of another problem"),
        (lambda data: data[:-100], "", "damaged"),
        (lambda data: gzip.compress(data)[:-20], "", "damaged"),
        (lambda data: data.replace(b'"value":0.4', b'"value":0.3'), "", "damaged"),
        (lambda data: data.replace(b'"version":', b'"version":9', 1), "", "later modmax"),
        (lambda data: b"a b\nb c\n", "", "not a checkpoint"),
    ],
    ids=["resolution", "constraint", "cut", "cut-gzip", "changed", "later", "other-file"],
)
def test_a_wrong_checkpoint_is_refused_and_left(modmax, karate, change, options, reason):
    assert modmax("solve karate.gml --checkpoint saved").status == 0
    Path("saved").write_bytes(before := change(Path("saved").read_bytes()))
    assert reason in modmax(f"solve karate.gml --checkpoint saved {options}").complaint()
    assert Path("saved").read_bytes() == before


def test_a_checkpoint_must_be_a_file_that_can_be_read_again(modmax, karate):
    assert "plain file" in modmax("solve karate.gml --checkpoint", os.devnull).complaint()
