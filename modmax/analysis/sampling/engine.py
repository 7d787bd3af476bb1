"""What both kinds of sampling share: a partition to start from, and samples finished in order."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Self, TypeVar

import numpy as np
from msgspec import structs
from numpy.random import Generator, default_rng

from ...base.arrays import Ints
from ...base.errors import note
from ...base.figures import counted
from ...document.document import Document, new_document
from ...problem.canonical import Canonical
from ...problem.network import Network, Problem
from ...running.budget import Budget
from ...running.run import Progress, Run
from ...running.work import Work
from ...running.workers import Threads
from ...search.stage import solve

MAX_SAMPLES = 1_000_000  # their results then take 50 MB of a document

_SOLVING_SHARE = 0.125  # of the time
_BATCH_SECONDS = 0.5  # a shorter batch is mostly overhead on a cluster, a longer one hides progress
_BATCH_ROUNDS = 4  # samples for each worker, so that few workers wait for the batch's last one
_LARGEST_BATCH = 4096

Shared = TypeVar("Shared")
Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Original:
    """The problem in canonical order, so that samples do not depend on the order of a file."""

    document: Document  # with no result but the best partition, which shows that one is allowed
    node: Ints  # the given document's number for each node or copy here

    @classmethod
    def of(cls, document: Document) -> Self:
        """Put a document's problem in order."""
        network, problem, position = Canonical.of(document.network, document.problem)
        node, blank = np.argsort(position).astype(np.int32), new_document(network, problem)
        best = [
            structs.replace(each, membership=np.take(each.membership, node).tolist())
            for each in document.partitions[:1]
        ]
        return cls(structs.replace(blank, partitions=best), node)

    @property
    def network(self) -> Network:
        """Its columns are arrays."""
        return self.document.network

    @property
    def problem(self) -> Problem:
        """That of every sample."""
        return self.document.problem


class _Share(Budget):
    """Some of the time that is left of a budget, which also ends when that one does."""

    def __init__(self, whole: Budget, share: float) -> None:
        super().__init__(max(whole.remaining() * share, 1e-9) if whole.limited else None)
        self._whole = whole
        self.noted = True  # the stage goes on, so this is not yet its best answer

    def remaining(self) -> float:
        return min(super().remaining(), self._whole.remaining())

    def spent(self) -> bool:
        if self._whole.spent():
            self.stopped = self.stopped or self._whole.stopped
        return super().spent()


class _CutShortError(Exception):
    """The budget has ended within a sample, which is then of no use."""


def stop_if_spent(budget: Budget) -> None:
    """Between the steps of a sample, give it up if the budget has ended."""
    if budget.spent():
        raise _CutShortError


def with_partition(document: Document, run: Run, work: Work) -> Document:
    """Solve a document that has no partition, with so much work and an eighth of the time."""
    if document.partitions:
        return document
    return solve(document, replace(run, budget=_Share(run.budget, _SOLVING_SHARE)), work=work)


def generator(seed: int, sample: int) -> Generator:
    """The random numbers of one sample, which no other sample affects."""
    return default_rng([sample, seed])


def in_order(
    run: Run, shared: Shared, tasks: Iterable[Callable[[Budget, Shared], Result]]
) -> Iterator[Result]:
    """The tasks' results, up to the first that the budget cuts short.

    Later ones are dropped even if they have finished, since quick samples are not typical ones.
    The clock sets the size of a batch, which no result depends on.
    """
    waiting, size = iter(tasks), run.workers.count if isinstance(run.workers, Threads) else 2
    while batch := [partial(_timed, task, run.budget) for task in islice(waiting, size)]:
        began, busy = time.monotonic(), 0.0
        replies = run.workers.run(shared, batch)
        for reply in replies + [None] * (len(batch) - len(replies)):
            if reply is None:
                if not run.budget.spent():  # so a worker elsewhere has given up
                    run.budget.abandon("memory")
                return
            busy += reply[1]
            yield reply[0]
        if time.monotonic() - began < max(_BATCH_SECONDS, _BATCH_ROUNDS * busy / size):
            size = min(2 * size, _LARGEST_BATCH)


def _timed(
    task: Callable[[Budget, Shared], Result], budget: Budget, shared: Shared
) -> tuple[Result, float] | None:
    """A task's result and its seconds, unless the budget may have cut it short."""
    began = time.monotonic()
    try:
        stop_if_spent(budget)
        result = task(budget, shared)
    except _CutShortError:
        return None
    except MemoryError:
        budget.abandon("memory")
        return None
    return None if budget.stopped else (result, time.monotonic() - began)


def report(run: Run, document: Document, done: int, wanted: int) -> None:
    """Tell how many samples are finished."""
    run.report(Progress(f"{done:,} of {counted(wanted, 'sample')}", document.partitions[0].score))


def note_replaced(samples: int, reason: str) -> None:
    """Say that the samples of an earlier run are of no use to this one."""
    note(f"starting anew: the document's {counted(samples, 'sample')} had {reason}")


def note_shortfall(done: int, wanted: int, command: str) -> None:
    """Say how to get the samples that there was no time for."""
    if done < wanted:
        note(f"finished {done:,} of {counted(wanted, 'sample')}; {command} goes on from there")
