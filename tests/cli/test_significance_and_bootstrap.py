"""The two commands that sample: their reports, their files, and their signals."""

import json
import signal
from pathlib import Path

import pytest

from tests.cli.support import KARATE, PATIENCE, await_line, stages_of

TRIANGLES = "a b\na c\nb c\nc d\nd e\nd f\ne f\n"
RING = "a b\nb c\nc d\nd e\ne f\nf a\n"


def test_the_report_has_both_and_promises_no_certificates(modmax, karate):
    sampled = modmax("significance karate.gml --samples 9 | bootstrap --samples 9").out
    _, checked, sentence = modmax("verify", stdin=sampled)
    assert "samples" in sentence and "no certificates" in sentence
    report = " ".join(modmax("bound", stdin=checked).out.decode().split())
    assert "in 9 samples with the same degrees" in report and "p-value 0.100 no sample" in report
    assert "9 samples at noise 1" in report and report.count("samples have no certificates") == 2
    figures = json.loads(modmax("bound --json", stdin=checked).out)
    assert (figures["p"], figures["p_least"], figures["bootstrap_samples"]) == (0.1, 0.1, 9)
    assert len(figures["stability"]) == len(figures["sizes"])
    header, *rows = modmax("export --to samples", stdin=checked).out.decode().splitlines()
    assert header.split() == ["analysis", "sample", "score", "bound", "hit", "communities", "moved"]
    assert [row.split()[0] for row in rows] == ["significance"] * 9 + ["bootstrap"] * 9


def test_without_samples_there_is_no_table(modmax, karate):
    assert "modmax-bootstrap" in modmax("solve karate.gml | export --to samples").complaint()


def test_a_merge_keeps_the_most_samples(modmax, karate):
    for name, first, second in ("a", 2, 3), ("b", 3, 2):
        modmax(
            f"significance karate.gml --samples {first} | bootstrap --samples {second} -o {name}"
        )
    figures = json.loads(modmax("merge a b | bound --json").out)
    assert (figures["null_samples"], figures["bootstrap_samples"]) == (3, 3)


def test_the_options_for_reading_apply_to_own_samples(modmax):
    Path("nulls").mkdir()
    Path("net").write_text(TRIANGLES)
    Path("nulls/1").write_text(RING.replace("\n", " 1\n").replace("a b 1", "a b 9"))
    figures = json.loads(modmax("significance net --against nulls --unweighted | bound --json").out)
    assert figures["null_mean"] == 1 / 6


def test_a_sample_with_layers_may_be_a_folder(modmax):
    for folder, first in {"net": TRIANGLES, "nulls/1": RING}.items():
        Path(folder).mkdir(parents=True)
        Path(folder, "a").write_text(first)
        Path(folder, "b").write_text(TRIANGLES)
    tested = modmax("significance net/a net/b --layers ordered --against nulls | bound --json")
    solved = modmax("solve nulls/1/a nulls/1/b --layers ordered | bound --json")
    assert json.loads(tested.out)["null_mean"] == json.loads(solved.out)["score"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["significance", "bootstrap"])
def test_a_signal_leaves_samples_to_go_on_from(modmax, processes, name):
    options = "--samples", 10**6, "--time-limit", 0, "--threads", 2, "-v", "-o", "cut"
    modmax(name, KARATE, "--samples", 2, "-o", "begun")
    process = processes.start(f"modmax-{name}", "begun", *options)
    await_line(process, "2 of 1,000,000 samples")
    process.send_signal(signal.SIGUSR1)
    assert process.wait(PATIENCE) == 0
    assert stages_of(Path("cut").read_bytes())[-1] == (name, "signal")
    assert "Stopped" in modmax("bound cut").out.decode()
    wanted = len(json.loads(Path("cut").read_bytes())[name]["samples"]) + 2
    again, whole = (modmax(name, file, "--samples", wanted).out for file in ("cut", KARATE))
    assert json.loads(again)[name] == json.loads(whole)[name]
    assert "Stopped" not in modmax("bound", stdin=again).out.decode()
