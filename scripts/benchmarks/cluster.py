"""A proof on Dask workers, and what more of them could gain."""

import heapq
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from distributed import Client

from modmax.formats.load import load
from modmax.running.run import Run
from modmax.search.stage import solve

from .generated import families, written
from .measure import heading, network, quickest, row

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
_IMAGINED = 64


def workers() -> None:
    """Dask workers on loopback. The last column is an estimate from the measured task times"""
    heading("Network", "One worker", "Two workers", "Ratio", f"Estimated ratio for {_IMAGINED}")
    with tempfile.TemporaryDirectory() as folder:
        harder = written(families()["preferential attachment"], Path(folder, "edges.txt"))
        for name, path in (
            ("adjnoun", network("adjnoun.graph")),
            ("preferential attachment", harder),
        ):
            seconds = []
            for count in (1, 2):
                with _cluster(count) as file:
                    command = f"modmax-solve '{path}' --scheduler {file} --time-limit 0"
                    seconds.append(quickest(command, 2).seconds)
            times = (f"{each:.1f} s" for each in seconds)
            row(name, *times, f"{seconds[0] / seconds[1]:.2f}", f"{_estimate(path):.1f}")


@contextmanager
def _cluster(count: int) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        file = Path(folder, "scheduler.json")
        worker = ["worker", "--nthreads", "1", "--no-nanny", "--local-directory", folder]
        for role in (["scheduler", "--port", "0"], *[worker] * count):
            command = ["dask", *role, *_LOOPBACK, "--scheduler-file", str(file)]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.terminate)
        with Client(scheduler_file=str(file)) as client:
            client.wait_for_workers(count, timeout=60)
        yield file


class _Stopwatch:
    """Workers that run tasks in turn, and note how long each took."""

    def __init__(self) -> None:
        self.batches: list[list[float]] = []

    def run(self, shared: Any, tasks: Sequence[Callable[[Any], Any]]) -> list[Any]:
        results = []
        self.batches.append([])
        for task in tasks:
            began = time.perf_counter()
            results.append(task(shared))
            self.batches[-1].append(time.perf_counter() - began)
        return results


def _estimate(path: Path) -> float:
    """The gain if each task went to the first free worker, and sending took no time."""
    stopwatch, began = _Stopwatch(), time.perf_counter()
    solve(load(path), Run(workers=stopwatch))
    alone = shared = time.perf_counter() - began
    for batch in stopwatch.batches:
        free = [0.0] * _IMAGINED
        for seconds in batch:
            heapq.heapreplace(free, free[0] + seconds)
        shared += max(free) - sum(batch)
    return alone / shared


SECTIONS = [workers]
