"""The options that say how a stage runs, and the running itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Annotated

from typer import Option

from modmax.model.figures import counted
from modmax.running.budget import TIME_LIMIT
from modmax.running.run import Run
from modmax.running.workers import Threads

from .messages import log
from .output import Output
from .progress import showing_progress
from .signals import watch

MAX_TRIALS = 10**9  # days of work on the smallest network
_MAX_KEPT = 100_000  # each kept partition lists every node
_MAX_THREADS = 4096  # more than any one machine has processors
_MAX_SECONDS = 10**9  # thirty years, which a system's timers can still count
_MAX_SEED = 2**53 - 1  # the document holds it, and jq keeps no larger integer whole

_running = partial(Option, rich_help_panel="Running")

Seed = Annotated[
    int, _running(metavar="N", min=0, max=_MAX_SEED, help="The seed of every random choice.")
]
Keep = Annotated[
    int | None,
    Option(
        metavar="N",
        min=1,
        max=_MAX_KEPT,
        help="Keep the N best distinct partitions. By default as many as came in, or one.",
    ),
]


@dataclass(frozen=True)
class Running:
    """The seed, the processors and the time that a stage may use."""

    seed: Seed = 0
    threads: Annotated[
        int | None,
        _running(
            metavar="N",
            min=1,
            max=_MAX_THREADS,
            help="Threads to work on. By default one for each processor that the job may use.",
        ),
    ] = None
    time_limit: Annotated[
        float | None,
        _running(
            metavar="SECONDS",
            min=0,
            max=_MAX_SECONDS,
            help="Answer this long after the command starts; 0 sets no limit. By default "
            f"{TIME_LIMIT:g} for modmax-lp, and for modmax-solve without --checkpoint; else none.",
        ),
    ] = None

    @contextmanager
    def start(self, output: Output, default_limit: float = 0) -> Iterator[Run]:
        """Begin the work: from here on a signal ends it at once."""
        budget = watch.budget(default_limit if self.time_limit is None else self.time_limit)
        with Threads(self.threads) as workers, showing_progress(quiet=output.quiet) as report:
            log(f"working on {counted(workers.count, 'thread')}")
            yield Run(seed=self.seed, budget=budget, workers=workers, report=report)
