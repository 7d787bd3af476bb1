"""Timing whole processes, finding the networks, and printing tables."""

import csv
import json
import math
import os
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# A process inherits the peak memory of the one that starts it, so a small one must do that.
_LAUNCHER = """
import os, sys, time
began = time.perf_counter()
child = os.posix_spawnp("bash", ["bash", "-o", "pipefail", "-c", sys.argv[1]], os.environ)
_, status, usage = os.wait4(child, 0)
kilobytes = usage.ru_maxrss // (1024 if sys.platform == "darwin" else 1)
print(time.perf_counter() - began, kilobytes, file=sys.stderr)
sys.exit(status != 0)
"""


class MissingDataError(Exception):
    """The real networks are not at hand."""


@dataclass(frozen=True)
class Ran:
    """A finished command. Its memory is the peak of its largest process."""

    seconds: float
    megabytes: float
    output: bytes
    cut_off: bool

    @property
    def summary(self) -> dict[str, Any]:
        """What `modmax-bound --json` printed."""
        summary: dict[str, Any] = json.loads(self.output)
        return summary


def shell(command: str, *, limit: float = 3600) -> Ran:
    """Run a pipeline, which must succeed unless it is cut off at the limit."""
    with subprocess.Popen(
        [sys.executable, "-S", "-c", _LAUNCHER, command],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as child:
        try:
            output, errors = child.communicate(timeout=limit)
        except subprocess.TimeoutExpired:
            return Ran(limit, math.nan, b"", cut_off=True)
        finally:
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)
    if child.returncode:
        raise RuntimeError(f"{command} failed: {errors.decode()}")
    seconds, kilobytes = errors.split()[-2:]
    return Ran(float(seconds), int(kilobytes) / 1024, output, cut_off=False)


def quickest(command: str, runs: int = 5) -> Ran:
    """The least disturbed of several runs."""
    return min((shell(command) for _ in range(runs)), key=lambda ran: ran.seconds)


def network(name: str) -> Path:
    """The path of a real network."""
    return _found("MODMAX_NETWORKS", name)


def benchmark(name: str) -> Path:
    """The path of a file of the public benchmarks."""
    return _found("MODMAX_BENCHMARKS", name)


def _found(variable: str, name: str) -> Path:
    path = Path(os.environ.get(variable, ""), name)
    if variable not in os.environ or not path.is_file():
        raise MissingDataError(f"{variable} names no folder that holds {name}")
    return path


def references() -> list[dict[str, str]]:
    """The rows of reference.tsv."""
    return _rows(network("reference.tsv"))


def benchmarks(table: str) -> list[dict[str, str]]:
    """The rows of a table of public benchmarks."""
    return _rows(benchmark(table))


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open() as table:
        return list(csv.DictReader(table, delimiter="\t", restval=""))


def short(name: str) -> str:
    """A network's name, from that of its file."""
    return name.partition(".")[0]


def heading(*titles: str) -> None:
    """Begin a table."""
    row(*titles)
    print("|" + "---|" * len(titles))


def row(*cells: object) -> None:
    """Print a row as soon as it is measured."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
