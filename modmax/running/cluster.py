"""Workers on a Dask cluster.

What tasks share is left with the scheduler, and each worker fetches it once. It thus outlives any
worker, and Dask sees no dependency that would draw all tasks to the worker that holds it.

Dask's calls can block for as long as a scheduler is silent, so they are made on side threads, and
the caller's thread only waits, with an eye on the budget.
"""

import pickle
import re
import threading
import time
import uuid
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from pathlib import Path
from typing import Any, Self

from ..base.errors import note
from ..release import __version__
from .blas import limit_blas
from .budget import Budget
from .cluster_versions import ask_scheduler, mismatch
from .workers import Result, Shared

_LAST_WORK = 1.0  # seconds of work here once the cluster fails, so that there is some answer
_GRACE = 0.4  # seconds to wait for results, and again to close; a signal is answered within two
_POLL_INTERVAL = 0.05  # seconds between looks at the budget
_COUNT_INTERVAL = 1.0  # seconds between counts of the workers
_SHARED_KEPT = 4  # objects that a cluster holds at once; a search alternates among about three


@dataclass(frozen=True)
class Timeouts:
    """Seconds to wait before a cluster is given up."""

    connecting: float = (
        10.0  # for a scheduler that starts with the job to write its file and listen
    )
    idle: float = 30.0  # without any worker, or any answer; a nanny restarts a worker in a few


class Cluster:
    """Runs batches of tasks through a Dask scheduler, named by its address or its scheduler file.

    If the cluster fails, `failure` says how, a note is made and the budget ends.
    """

    def __init__(self, scheduler: str, budget: Budget, timeouts: Timeouts | None = None) -> None:
        self.failure: str | None = None
        self._scheduler, self._budget = scheduler, budget
        self._timeouts = timeouts or Timeouts()
        self._mismatch: str | None = None  # of versions, which explains a failure best
        self._client: Any = None
        self._sent: dict[int, tuple[object, str]] = {}  # holds each object, so its id stays its own
        self._closed = threading.Event()
        self._counting: Future[None] = Future()  # ends if the scheduler will not count its workers
        self._last_had_workers = time.monotonic()

    def __enter__(self) -> Self:
        self._wait_for(self._connect, "cannot be reached", grace=0)
        return self

    def __exit__(self, *exception: object) -> None:
        self._closed.set()
        if self._client:
            wait([_in_background(self._disconnect)], _GRACE)

    def run(self, shared: Shared, tasks: Sequence[Callable[[Shared], Result]]) -> list[Result]:
        """Call each task on `shared`, and give the results in order, as far as the budget goes."""
        replies: list[bytes] = []
        if tasks and self._client and not self.failure and not self._budget.spent():
            self._wait_for(lambda: self._collect(shared, tasks, replies), "failed", _GRACE)
        results = [_unpickled(reply) for reply in replies.copy()]
        rest = takewhile(lambda _: not self._budget.spent(), tasks[len(results) :])
        return results + [task(shared) for task in rest]

    def _wait_for(self, work: Callable[[], None], verb: str, grace: float) -> None:
        """Wait for the work until it ends, the budget ends or the cluster fails."""
        outcome = _in_background(work)
        while not wait([outcome], _POLL_INTERVAL).done:
            if self._budget.spent():
                wait([outcome], grace)
                return
            if self._lost():
                break
            if self._client and time.monotonic() - self._last_had_workers > self._timeouts.idle:
                self._fail(f"has had no workers, or not answered, for {self._timeouts.idle:g} s")
                return
        if outcome.done() and not outcome.exception():
            return
        if self._lost():
            self._fail("was lost")
        else:
            reason = str(outcome.exception() or "").partition("\n")[0]
            self._fail(f"{verb} ({reason or type(outcome.exception()).__name__})")

    def _fail(self, what: str) -> None:
        self.failure = f"the Dask scheduler {self._scheduler} {self._mismatch or what}"
        note(f"{self.failure}; this is the best answer so far")
        self._budget.end("scheduler", after=_LAST_WORK)

    def _connect(self) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise ImportError("Dask is missing: pip install 'modmax[cluster]'") from error

        timeout = self._timeouts.connecting
        located = _located(self._scheduler, timeout)
        try:
            client = Client(**located, timeout=timeout, set_as_default=False)  # type: ignore[no-untyped-call]
        except Exception as error:
            if not isinstance(error, OSError):  # so something did answer
                with suppress(Exception):
                    self._mismatch = mismatch(ask_scheduler(located, timeout), {})
            raise
        self._last_had_workers, self._client = time.monotonic(), client
        self._counting = _in_background(self._count_workers)
        wait(
            [_in_background(self._compare_versions)], _COUNT_INTERVAL
        )  # before a task can end such a worker

    def _compare_versions(self) -> None:
        versions = self._client.get_versions()
        self._mismatch = mismatch(versions["scheduler"], versions["workers"]) or self._mismatch

    def _lost(self) -> bool:
        return bool(self._client) and (self._client.status != "running" or self._counting.done())

    def _count_workers(self) -> None:
        known: set[str] = set()
        while not self._closed.wait(_COUNT_INTERVAL):
            if present := set(self._client.nthreads()):
                self._last_had_workers = time.monotonic()
            if present - known:
                _in_background(self._compare_versions)
            known = present

    def _disconnect(self) -> None:
        for _, key in self._sent.values():
            self._client.set_metadata(key, None)
        self._client.close()

    def _collect(self, shared: object, tasks: Sequence[object], replies: list[bytes]) -> None:
        """Hand out the tasks, and add their replies in order as they come."""
        pickled = [pickle.dumps(task) for task in tasks]
        futures = self._client.map(_perform, pickled, shared_key=self._key(shared), pure=False)
        while waiting := futures[len(replies) :]:
            ready = list(takewhile(lambda future: future.done(), waiting))
            replies += self._client.gather(ready or waiting[:1])

    def _key(self, shared: object) -> str:
        """The name under which the scheduler holds `shared`, which is sent if it is new."""
        if not (entry := self._sent.pop(id(shared), None)):
            entry = shared, f"modmax-{uuid.uuid4().hex}"
            self._client.set_metadata(entry[1], [__version__, pickle.dumps(shared)])
        self._sent[id(shared)] = entry
        if len(self._sent) > _SHARED_KEPT:
            _, oldest = self._sent.pop(next(iter(self._sent)))
            self._client.set_metadata(oldest, None)
        return entry[1]


def _located(scheduler: str, timeout: float) -> dict[str, str]:
    """The argument by which Dask's client finds the scheduler."""
    path = Path(scheduler)
    if not path.exists() and re.search(r"://|:\d+$", scheduler):
        return {"address": scheduler}
    deadline = time.monotonic() + timeout  # Dask itself would wait for the file for ever
    while not (path.is_file() and path.stat().st_size):
        if time.monotonic() > deadline:
            raise FileNotFoundError("no such scheduler file")
        time.sleep(_POLL_INTERVAL)
    return {"scheduler_file": scheduler}


def _in_background(work: Callable[[], None]) -> Future[None]:
    """Start work on a thread that, unlike an executor's, the process need not wait for."""
    outcome: Future[None] = Future()

    def attempt() -> None:
        try:
            work()
        except BaseException as error:
            outcome.set_exception(error)
        else:
            outcome.set_result(None)

    threading.Thread(target=attempt, daemon=True).start()
    return outcome


def _unpickled(reply: bytes) -> Any:
    result, error = pickle.loads(reply)
    if error:
        raise error
    return result


# The rest runs on the workers.

_fetching = threading.Lock()


def _perform(pickled: bytes, shared_key: str) -> bytes:
    """Run one task. Its own error is a reply, so that it is not taken for the cluster's."""
    with _fetching:
        shared = _fetch(shared_key)
    task = pickle.loads(pickled)
    try:
        return pickle.dumps((task(shared), None))
    except Exception as error:
        return pickle.dumps((None, error))


@lru_cache(_SHARED_KEPT)
def _fetch(key: str) -> object:
    from distributed import get_client

    limit_blas()  # never lifted, for it holds for all threads of the process
    version, pickled = get_client().get_metadata(key)  # type: ignore[no-untyped-call]
    if version != __version__:
        raise ImportError(f"a worker has modmax {__version__}, and this machine has {version}")
    return pickle.loads(pickled)
