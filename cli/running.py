"""Running a stage within a command."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from modmax.base.figures import counted
from modmax.document.document import Document
from modmax.running.options import RunOptions
from modmax.running.progress import showing_progress
from modmax.running.run import Run
from modmax.running.workers import Threads

from .messages import log
from .output import Output
from .signals import watch
from .solver_log import logging_progress


class Running(RunOptions):
    """The seed, the processors and the time that a command may use."""

    @contextmanager
    def start(self, stage: partial[Document], output: Output) -> Iterator[Run]:
        """Begin the work: from here on a signal ends it at once."""
        output.expect_document()
        budget = watch.budget(self.seconds_for(stage))
        listener = logging_progress() if output.verbose else showing_progress(quiet=output.quiet)
        with Threads(self.threads) as workers, listener as report:
            log(f"working on {counted(workers.count, 'thread')}")
            yield Run(seed=self.seed, budget=budget, workers=workers, report=report)
