"""The one interface through which independent tasks run, on threads or on a cluster."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar, copy_context
from itertools import count as counter
from pathlib import Path
from types import TracebackType
from typing import Protocol, Self, TypeVar

from .limits import ROOT, processor_limits

_MAX_THREADS = 4096  # more than any one machine has processors

Shared = TypeVar("Shared")
Result = TypeVar("Result")


class Workers(Protocol):
    """Runs batches of tasks. What is in a batch never depends on the number of workers."""

    def run(self, shared: Shared, tasks: Sequence[Callable[[Shared], Result]]) -> list[Result]:
        """Call each task on `shared`, which none may change, and give the results in order.

        A cluster sends `shared` once to each worker. When the budget ends it may give back only
        the first few results.
        """


class Threads:
    """Workers in this process. Kernels release the GIL, so they run side by side."""

    def __init__(self, count: int | None = None) -> None:
        self.count = min(count or usable_processors(), _MAX_THREADS)
        self._executor = ThreadPoolExecutor(self.count)

    def run(self, shared: Shared, tasks: Sequence[Callable[[Shared], Result]]) -> list[Result]:
        """Call each task on `shared`, and give the results in order."""
        if self.count == 1:
            return [task(shared) for task in tasks]
        caller = copy_context()  # which holds numpy's handling of floating-point errors
        caller.run(_threads.set, self)
        return list(self._executor.map(lambda task: caller.copy().run(task, shared), tasks))

    def enlist(self, work: Callable[[], None], most: int) -> None:
        """Call `work` here, and on any threads that fall idle before that call ends."""
        # A cancelled offer stays queued until a thread is free, and must not keep `work` alive.
        held, others = [work], range(min(self.count, most) - 1)
        offers = [
            self._executor.submit(copy_context().run, lambda: [each() for each in held])
            for _ in others
        ]
        try:
            work()
        finally:
            begun = [offer for offer in offers if not offer.cancel()]
            held.clear()
        for offer in begun:
            offer.result()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self._executor.shutdown(wait=False, cancel_futures=True)


_threads = ContextVar[Threads | None]("threads", default=None)  # those that run the present task


def in_this_process(workers: Workers, work: Callable[[], None]) -> None:
    """Call what cannot go to a cluster, as a task that idle threads may help if there are any."""
    if isinstance(workers, Threads):
        workers.run(None, [lambda _: work()])
    else:
        work()


def on_idle_threads(work: Callable[[], None], most: int) -> None:
    """From within a task, call `work` on up to `most` threads. It must be able to finish alone."""
    if most > 1 and (threads := _threads.get()):
        threads.enlist(work, most)
    else:
        work()


def side_by_side(tasks: Sequence[Callable[[], Result]]) -> list[Result]:
    """From within a task, run these with the help of idle threads. Give the results in order."""
    if len(tasks) == 1:
        return [tasks[0]()]
    results: dict[int, Result] = {}
    tickets = counter()

    def work() -> None:
        while (ticket := next(tickets)) < len(tasks):
            results[ticket] = tasks[ticket]()

    on_idle_threads(work, len(tasks))
    return [results[ticket] for ticket in range(len(tasks))]


def usable_processors(root: Path = ROOT) -> int:
    """The processors that this job may use, by its affinity and by what it was granted."""
    count = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    return min([count, *processor_limits(root)])
