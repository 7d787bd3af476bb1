"""The Dask adapter, against a real scheduler and two real workers on loopback."""

import json
import os
import signal
import socket
import subprocess
import threading
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest

from modmax.analysis.cores.stage import find_cores
from modmax.analysis.sampling.bootstrap import bootstrap
from modmax.analysis.sampling.significance import significance
from modmax.analysis.sweep.stage import sweep
from modmax.base.errors import ModmaxWarning, SolverError
from modmax.formats.document.codec import encode
from modmax.formats.load import load
from modmax.running.budget import Budget
from modmax.running.cluster import Cluster, Timeouts
from modmax.running.cluster_versions import mismatch
from modmax.running.run import Run
from tests.cli.support import (
    KARATE,
    PATIENCE,
    ROOT,
    Processes,
    branching_network,
    endless_network,
    summary_of,
    until,
)

distributed = pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Dask:
    """A scheduler, and the workers that a test asks for."""

    def __init__(self, processes):
        self.processes, self.workers = processes, []
        self.file = str(processes.folder / "scheduler.json")
        self.scheduler = self._start("scheduler", "--port", 0)
        until(lambda: Path(self.file).exists() and Path(self.file).read_text().endswith("}"))
        self.address = json.loads(Path(self.file).read_text())["address"]

    def _start(self, *arguments):
        return self.processes.start(
            *("dask", *arguments, *LOOPBACK, "--scheduler-file", self.file),
            env={"PYTHONPATH": ROOT, "TMPDIR": self.processes.folder, "OPENBLAS_NUM_THREADS": 2},
            stderr=subprocess.DEVNULL,
        )

    def client(self):
        return distributed.Client(self.address, set_as_default=False)

    def with_workers(self):
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        while len(self.workers) < 2:
            self.workers.append(self._start("worker", "--nthreads", 1, "--no-nanny"))
        with self.client() as client:
            until(lambda: len(client.nthreads()) == 2)
        return self


@pytest.fixture(scope="module")
def lasting(tmp_path_factory):
    with Processes(tmp_path_factory.mktemp("dask")) as processes:
        yield Dask(processes)


@pytest.fixture
def dask(lasting):
    return lasting.with_workers()


@pytest.fixture
def processes(tmp_path):
    with Processes(tmp_path) as started:
        yield started


@pytest.fixture
def dead_address():
    """A port of our own on which nothing listens."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{reserved.getsockname()[1]}"


class Counted:
    """Leaves a line in a file whenever a process unpickles it."""

    def __init__(self, path):
        self.path = path

    def __setstate__(self, state):
        self.path = state["path"]
        with self.path.open("a") as log:
            print(os.getpid(), file=log)


def meet(folder, shared):
    """Finish only once two processes have come here."""
    (folder / str(os.getpid())).touch()
    until(lambda: len(list(folder.iterdir())) == 2)
    return os.getpid()


def scaled(factor, shared):
    return factor * shared


def blas_threads(shared):
    from threadpoolctl import threadpool_info

    return {library["num_threads"] for library in threadpool_info()}


def fail(shared):
    raise SolverError("no way")


def die_once(marker, shared):
    if not marker.exists():
        marker.write_text(str(os.getpid()))
        os.kill(os.getpid(), signal.SIGKILL)
    return shared


def stall(folder, shared):
    (folder / "began").touch()
    until((folder / "go").exists)


def test_results_come_in_order_by_address_or_by_file(dask):
    tasks = [partial(scaled, factor) for factor in (1, 2, 2, 3, 4)]
    for scheduler in (dask.address, dask.address.removeprefix("tcp://"), dask.file):
        with Cluster(scheduler, Budget()) as workers:
            results = workers.run(np.arange(2), tasks)
            assert workers.run(None, []) == []
        assert np.array(results).tolist() == [[0, 1], [0, 2], [0, 2], [0, 3], [0, 4]]
        assert workers.failure is None


def test_what_is_shared_goes_once_to_each_worker_and_is_then_cleared(dask, tmp_path):
    shared = Counted(tmp_path / "arrivals")
    with Cluster(dask.address, Budget()) as workers:
        for batch in "abc":
            (tmp_path / batch).mkdir()
            assert len(set(workers.run(shared, [partial(meet, tmp_path / batch)] * 2))) == 2
            assert workers.run(batch, [partial(scaled, 2)]) == [batch * 2]
    assert sorted(map(int, shared.path.read_text().split())) == sorted(w.pid for w in dask.workers)
    with dask.client() as client:
        until(lambda: not any(client.get_metadata([]).values()))


def test_what_was_displaced_is_sent_again(dask):
    values = [[number] for number in range(10)]
    with Cluster(dask.address, Budget()) as workers:
        assert [workers.run(value, [sum])[0] for value in values * 2] == [*range(10)] * 2


def test_a_task_has_one_blas_thread_and_its_errors_are_its_own(dask):
    with Cluster(dask.address, Budget()) as workers:
        assert workers.run(np.zeros(1), [blas_threads]) == [{1}]
        with pytest.raises(SolverError, match="no way"):
            workers.run(None, [fail])
    assert workers.failure is None


def test_when_the_budget_ends_the_finished_results_come_back(dask, tmp_path):
    budget = Budget()
    tasks = [partial(scaled, 2), partial(stall, tmp_path), partial(scaled, 3)]
    ender = threading.Thread(
        target=lambda: (until((tmp_path / "began").exists), budget.end("signal"))
    )
    with Cluster(dask.address, budget) as workers:
        ender.start()
        assert workers.run(5, tasks) in ([10], [])
    (tmp_path / "go").touch()
    assert (budget.stopped, workers.failure) == ("signal", None)


@pytest.mark.slow
def test_a_dead_worker_costs_only_its_task(dask, tmp_path):
    tasks = [partial(scaled, 1), partial(die_once, tmp_path / "died"), partial(scaled, 3)]
    with Cluster(dask.address, Budget()) as workers:
        assert workers.run(7, tasks) == [7, 7, 21]
    assert workers.failure is None
    until(lambda: any(worker.poll() for worker in dask.workers))


@pytest.mark.parametrize("kind", ["address", "file"])
def test_an_unreachable_scheduler_ends_the_budget(tmp_path, dead_address, kind):
    budget, scheduler = Budget(), dead_address if kind == "address" else str(tmp_path / "none")
    with (
        pytest.warns(ModmaxWarning, match="cannot be reached") as notes,
        Cluster(scheduler, budget, Timeouts(connecting=0.2)) as workers,
    ):
        until(budget.spent)
        assert workers.run(1, [partial(scaled, 2)]) == []
    assert budget.stopped == "scheduler"
    assert [note.category for note in notes].count(ModmaxWarning) == 1


def test_another_version_is_named_as_the_reason_of_a_failure(dask, monkeypatch):
    """Here this machine has the other version, and its client cannot talk to the scheduler."""
    versions = distributed.versions.get_versions()
    older = {"packages": versions["packages"] | {"distributed": "2020.1.0"}}
    assert mismatch(versions, {"one": versions}) is None
    assert "has a worker with Dask 2020.1.0" in mismatch(versions, {"one": versions, "two": older})

    monkeypatch.setattr(distributed.versions, "get_versions", lambda: older)
    monkeypatch.setattr(distributed, "Client", Mock(side_effect=TypeError("unexpected keyword")))
    named = f"runs Dask {distributed.__version__}, and this machine has 2020.1.0"
    with pytest.warns(ModmaxWarning, match=named), Cluster(dask.file, Budget()) as workers:
        assert named in workers.failure


@pytest.mark.slow
def test_a_cluster_without_workers_and_then_without_a_scheduler(processes, tmp_path):
    idle = Dask(processes)
    with (
        pytest.warns(ModmaxWarning, match="no workers"),
        Cluster(idle.file, Budget(), Timeouts(idle=0.5)) as workers,
    ):
        assert workers.run(1, [partial(scaled, 2)]) in ([2], [])

    network = endless_network(tmp_path)
    solver = processes.start("modmax-solve", network, "--scheduler", idle.file, "-o", "out.json")
    with idle.client() as client:
        until(lambda: any(client.get_metadata([]).values()))
    idle.scheduler.kill()
    _, err = solver.communicate(timeout=PATIENCE)
    assert solver.returncode == 3
    assert err.decode().splitlines() == [
        f"modmax-solve: the Dask scheduler {idle.file} was lost; this is the best answer so far"
    ]
    summary = summary_of(tmp_path / "out.json")
    assert summary.stopped == "scheduler" and 0.2 < summary.modularity < summary.upper_bound


@pytest.mark.slow
def test_a_proof_matches_the_local_one_though_a_worker_is_killed(dask, processes, tmp_path):
    solve = ("modmax-solve", branching_network(tmp_path), "--time-limit", 0)
    local = processes.run(*solve)
    solver = processes.start(*solve, "--scheduler", dask.address, "-o", "out.json")
    with dask.client() as client:
        until(lambda: all(client.processing().values()))
    dask.workers[0].kill()
    assert solver.poll() is None
    assert (solver.communicate(timeout=PATIENCE), solver.returncode) == ((b"", b""), 0)
    assert (tmp_path / "out.json").read_bytes() == local.stdout
    assert processes.shell("modmax-verify out.json | modmax-bound --max-gap 0").returncode == 0


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::modmax.ModmaxWarning")
def test_the_analyses_match_the_local_ones(dask):
    for stage in (
        partial(sweep, low=1.1, high=1.4),
        partial(find_cores, within=0.001),
        partial(significance, samples=9),
        partial(significance, against=[KARATE]),
        partial(bootstrap, samples=9),
    ):
        run = Run(budget=Budget(PATIENCE))
        with Cluster(dask.address, run.budget) as cluster:
            document = stage(load(KARATE), replace(run, workers=cluster))
        assert not cluster.failure and encode(document) == encode(stage(load(KARATE), run))


@pytest.mark.slow
def test_a_signal_is_answered_while_the_scheduler_is_silent(dask, processes, tmp_path):
    solver = processes.start(
        "modmax-solve", endless_network(tmp_path), "--scheduler", dask.file, "-o", "out.json"
    )
    with dask.client() as client:
        until(lambda: any(client.processing().values()))
    dask.scheduler.send_signal(signal.SIGSTOP)
    try:
        solver.send_signal(signal.SIGUSR1)
        assert solver.communicate(timeout=PATIENCE)[1].count(b"\n") == 1
    finally:
        dask.scheduler.send_signal(signal.SIGCONT)
    assert solver.returncode == 0 and summary_of(tmp_path / "out.json").stopped == "signal"
