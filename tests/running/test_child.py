"""Outside solvers: their failures, and that none outlives its parent."""

import os
import signal
import sys
from pathlib import Path

import pytest

from modmax.base.errors import SolverError
from modmax.running.budget import Budget
from modmax.running.child import run_child
from tests.cli.support import Processes, living, until

needs_proc = pytest.mark.skipif(not Path("/proc").is_dir(), reason="needs Linux's /proc")

PARENT = """
import pathlib, sys
from modmax.running.budget import Budget
from modmax.running.child import run_child
run_child("sleep", ["sleep", "1000"], pathlib.Path(sys.argv[1]), Budget())
"""


def python(code):
    return [sys.executable, "-S", "-c", f"import os, signal, sys; {code}"]


def children_of(parent):
    return {process.pid for process in living() if process.parent == parent}


def test_a_child_that_succeeds_leaves_its_files_and_prints_nothing(tmp_path, capfd):
    command = ["sh", "-c", 'echo chatter; echo 42 >"$0"/answer', tmp_path]
    assert run_child("it", command, tmp_path, Budget())
    assert (tmp_path / "answer").read_text() == "42\n" and capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("print(1, flush=True); sys.exit('no good')", "it failed with status 1: no good$"),
        ("sys.exit(7)", "it failed with status 7: no message"),
        ("os.kill(os.getpid(), 9)", "it was killed, perhaps for lack of memory"),
    ],
)
def test_a_failure_is_one_line(tmp_path, code, message):
    with pytest.raises(SolverError, match=message):
        run_child("it", python(code), tmp_path, Budget())


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGUSR1"])
def test_a_signal_to_the_whole_job_is_left_to_the_parent(tmp_path, name):
    assert run_child("it", python(f"os.kill(os.getpid(), signal.{name})"), tmp_path, Budget())
    assert signal.Signals[name] not in signal.pthread_sigmask(signal.SIG_BLOCK, [])


@needs_proc
def test_the_end_of_the_budget_ends_the_child(tmp_path):
    before = children_of(os.getpid())
    assert not run_child("sleep", ["sleep", "1000"], tmp_path, Budget(0.01))
    assert children_of(os.getpid()) <= before


@needs_proc
def test_a_killed_parent_leaves_no_child_and_no_files(tmp_path):
    (folder := tmp_path / "scratch").mkdir()
    with Processes(tmp_path) as processes:
        parent = processes.start(sys.executable, "-c", PARENT, folder)
        until(lambda: len(children_of(parent.pid)) == 2)  # the solver and its guard
        children = children_of(parent.pid)
        parent.kill()
        until(lambda: not any(process.pid in children for process in living()))
    assert not folder.exists()
