"""Stages under the signals of a terminal, of make and of a job scheduler."""

import json
import os
import signal
import subprocess
from pathlib import Path
from signal import SIGINT, SIGTERM, SIGUSR1

import pytest

from modmax_cli.signals import Abandoned, Watch
from tests.cli.support import (
    CASES,
    PATIENCE,
    await_handlers,
    await_work,
    endless_network,
    living,
    random_network,
    stages_of,
    summary_of,
    until,
)

pytestmark = pytest.mark.skipif(not Path("/proc").is_dir(), reason="needs Linux's /proc")


@pytest.fixture
def endless(tmp_path):
    return endless_network(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "status", "name"),
    [(SIGINT, -SIGINT, "out.partial"), (SIGTERM, -SIGTERM, "out.partial"), (SIGUSR1, 0, "out")],
)
def test_a_signal_gets_the_best_answer_so_far(processes, endless, tmp_path, number, status, name):
    (tmp_path / "out").write_text("old")
    solver = processes.start("modmax-solve", endless, "--time-limit", 0, "-v", "-o", "out")
    await_work(solver)
    solver.send_signal(number)
    assert solver.wait(PATIENCE) == status
    summary = summary_of(tmp_path / name)
    assert summary.stopped == "signal" and summary.modularity < summary.upper_bound
    assert name == "out" or (tmp_path / "out").read_text() == "old"
    assert {path.name for path in tmp_path.iterdir()} == {endless.name, "out", name}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("before", "stage"),
    [
        ("modmax-lp", "round --trials 1000000000"),
        ("modmax-sdp", "cut --trials 1000000000"),
        ("modmax-sdp | modmax-cut", "refine --method pool --time-limit 10000"),
    ],
)
def test_each_kind_of_trial_stops_with_a_partition(processes, tmp_path, before, stage):
    assert processes.shell(f"<{CASES / 'triangles.txt'} {before} >in.json").returncode == 0
    process = processes.start("modmax", *stage.split(), "in.json", "-v", "-o", "out")
    await_work(process)
    process.send_signal(SIGUSR1)
    assert process.wait(PATIENCE) == 0
    assert summary_of(tmp_path / "out").modularity == 5 / 14


@pytest.mark.slow
@pytest.mark.parametrize("second", [None, SIGINT])
@pytest.mark.parametrize("stage", ["lp --solver cbc", "sdp --solver scs"])
def test_a_foreign_solver_is_stopped_and_cleared_away(processes, tmp_path, stage, second):
    network = random_network(tmp_path / "net.txt", 150, 700)
    (scratch := tmp_path / "scratch").mkdir()
    process = processes.start("modmax", *stage.split(), network, env={"TMPDIR": scratch})
    children = until(lambda: [p.pid for p in living() if p.parent == process.pid])
    process.send_signal(SIGTERM)
    if second:
        process.send_signal(second)
    out, _ = process.communicate(timeout=PATIENCE)
    assert process.returncode in (-SIGTERM, -(second or SIGTERM))
    assert second or (stages_of(out)[-1][1] == "signal" and json.loads(out)["bounds"])
    assert not any(p.pid in children for p in living()) and not list(scratch.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize("number", [SIGINT, SIGUSR1])
def test_a_signalled_pipe_still_prints_its_report(processes, endless, number):
    stages = [processes.start("modmax-solve", endless, "--time-limit", 0, "-v")]
    group = stages[0].pid
    for command in ("refine", "merge", "bound --json"):
        stdin = stages[-1].stdout
        stages.append(processes.start("modmax", *command.split(), stdin=stdin, process_group=group))
    for stage in stages:
        await_handlers(stage)
    await_work(stages[0])
    os.killpg(group, number)
    report = json.loads(stages[-1].stdout.read())
    assert report["stopped"] == "signal" and 0.2 < report["modularity"] < report["upper_bound"]
    assert [stage.wait(PATIENCE) for stage in stages] == [0 if number == SIGUSR1 else -number] * 4
    assert not any(p.group == group for p in living())


@pytest.mark.slow
def test_a_stage_that_waits_survives_one_signal_and_works_briefly(processes, endless):
    solver = processes.start("modmax-solve", "--time-limit", 0, stdin=subprocess.PIPE)
    await_handlers(solver)
    solver.send_signal(SIGTERM)
    out, _ = solver.communicate(endless.read_bytes(), PATIENCE)
    assert solver.returncode == -SIGTERM
    assert stages_of(out) == [("solve", "signal")]


@pytest.mark.slow
def test_one_signal_ends_the_reading_of_a_large_network(processes, tmp_path):
    reading = processes.start("modmax-solve", "-o", "out", stdin=subprocess.PIPE)
    await_handlers(reading)
    reading.send_signal(SIGTERM)
    _, said = reading.communicate(b'"a","b"\n' * 5_000_000, PATIENCE)
    assert (reading.returncode, said) == (-SIGTERM, b"")
    assert list(tmp_path.iterdir()) == []


def test_a_second_signal_ends_a_stage_at_once(processes, tmp_path):
    waiting = processes.start("modmax-refine", "-o", "out", stdin=subprocess.PIPE)
    await_handlers(waiting)
    until(lambda: waiting.send_signal(SIGINT) or waiting.poll())
    assert (waiting.returncode, waiting.stderr.read()) == (-SIGINT, b"")
    assert list(tmp_path.iterdir()) == []


def test_a_signal_that_is_passed_on_as_well_counts_once(monkeypatch):
    clock = iter([0, 5, 5.01, 6])
    monkeypatch.setattr("modmax_cli.signals.time", type("Clock", (), {"monotonic": clock.__next__}))
    handlers = {}
    monkeypatch.setattr(signal, "signal", handlers.__setitem__)
    Watch().start()
    handlers[SIGTERM](SIGTERM, None)
    handlers[SIGTERM](SIGTERM, None)
    with pytest.raises(Abandoned):
        handlers[SIGTERM](SIGTERM, None)


def test_an_interrupted_check_passes_nothing_on(modmax, monkeypatch, karate):
    document = modmax("solve karate.gml").out
    monkeypatch.setattr("modmax.running.budget.Budget.spent", lambda budget: True)
    assert "interrupted" in modmax("verify", stdin=document).complaint(1)


def test_a_shell_loop_stops_at_ctrl_c(processes, endless, tmp_path):
    loop = f"for seed in 1 2; do modmax-solve {endless} -v --seed $seed -o $seed.json; done"
    shell = processes.start("bash", "-c", loop)
    await_work(shell)
    os.killpg(shell.pid, SIGINT)
    assert shell.wait(PATIENCE) == -SIGINT
    assert [path.name for path in tmp_path.glob("*.json*")] == ["1.json.partial"]
