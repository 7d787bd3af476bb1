"""Timing whole processes, finding the networks, and printing tables."""

import csv
import json
import os
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any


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
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        began = time.perf_counter()
        child = subprocess.Popen(
            ["bash", "-o", "pipefail", "-c", command],
            stdout=output,
            stderr=errors,
            start_new_session=True,
        )
        timer = threading.Timer(limit, os.killpg, (child.pid, signal.SIGKILL))
        timer.start()
        try:
            _, child.returncode, usage = os.wait4(child.pid, 0)
        except KeyboardInterrupt:
            os.killpg(child.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        seconds = time.perf_counter() - began
        output.seek(0)
        errors.seek(0)
        if child.returncode and seconds < limit:
            raise RuntimeError(f"{command} failed: {errors.read().decode()}")
        return Ran(seconds, usage.ru_maxrss / 1024, output.read(), seconds >= limit)


def quickest(command: str, runs: int = 5) -> Ran:
    """The least disturbed of several runs."""
    return min((shell(command) for _ in range(runs)), key=lambda ran: ran.seconds)


def network(name: str) -> Path:
    """The path of a real network."""
    path = Path(os.environ.get("MODMAX_NETWORKS", ""), name)
    if "MODMAX_NETWORKS" not in os.environ or not path.is_file():
        raise MissingDataError(f"MODMAX_NETWORKS names no folder that holds {name}")
    return path


def references() -> list[dict[str, str]]:
    """The rows of reference.tsv."""
    with network("reference.tsv").open() as table:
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
