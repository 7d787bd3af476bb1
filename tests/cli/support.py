"""Networks, real processes and waiting, for the tests of commands, clusters and examples."""

import contextlib
import json
import os
import random
import signal
import subprocess
import sysconfig
import time
from pathlib import Path
from types import SimpleNamespace

from modmax.formats.load import load
from modmax.report.summary import summarise

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests/cases"
KARATE = ROOT / "examples/karate.gml"
KARATE_OPTIMUM = 1277 / 3042
PATIENCE = 120  # seconds: far more than anything takes, even on a loaded machine


def random_network(path, nodes, edges, seed=0):
    """Write a network without structure, on which a proof is long for its size."""
    pairs = [(u, v) for u in range(nodes) for v in range(u)]
    chosen = random.Random(seed).sample(pairs, edges)
    path.write_text("".join(f"n{u} n{v}\n" for u, v in chosen))
    return path


def branching_network(folder):
    """A network whose proof has several leaves, and takes a second or two."""
    return random_network(folder / "branching.txt", 60, 180)


def endless_network(folder):
    """A small network whose proof no test will live to see."""
    return random_network(folder / "endless.txt", 200, 1000)


def summary_of(path):
    return summarise(load(path))


def stages_of(data):
    return [(stage["name"], stage["stopped"]) for stage in json.loads(data)["stages"]]


def until(condition):
    """Wait for a condition, and give its value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value


def environment(**changes):
    """The environment in which the installed commands are found."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    return {**os.environ, "PATH": path, **{key: str(value) for key, value in changes.items()}}


class Processes(contextlib.ExitStack):
    """Starts real processes in one folder, each leading a group, and leaves none behind."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder

    def start(self, *command, env=None, **options):
        streams = {"stdin": subprocess.DEVNULL, "stdout": -1, "stderr": -1, "process_group": 0}
        process = subprocess.Popen(
            [str(word) for word in command],
            cwd=self.folder,
            env=environment(**env or {}),
            bufsize=0,
            # Tests that run in the background inherit SIGINT as ignored.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            **streams | options,
        )
        self.enter_context(process)
        self.callback(_kill_group, process.pid)
        return process

    def run(self, *command, **options):
        process = self.start(*command, **options)
        out, err = process.communicate(timeout=PATIENCE)
        return subprocess.CompletedProcess(command, process.returncode, out, err)

    def shell(self, script, **options):
        return self.run("bash", "-o", "pipefail", "-c", script, **options)


def _kill_group(leader):
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


def await_line(process, text):
    """Read standard error up to a line that holds the text."""
    seen = b""
    while text.encode() not in (line := process.stderr.readline()):
        assert line, f"it ended without saying {text!r}: {seen.decode()}"
        seen += line


def await_work(process):
    """Wait until a stage that was started with -v has begun its work."""
    await_line(process, "working on")


def await_handlers(process):
    """Wait until a process catches the signals."""

    def catching():
        status = Path(f"/proc/{process.pid}/status").read_text()
        return int(status.split("SigCgt:")[1].split()[0], 16) >> (signal.SIGUSR1 - 1) & 1

    until(catching)


def living():
    """Every process that has not ended, with its parent and its group."""
    for path in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            state, parent, group = (path / "stat").read_text().rpartition(")")[2].split()[:3]
            if state != "Z":
                yield SimpleNamespace(pid=int(path.name), parent=int(parent), group=int(group))
