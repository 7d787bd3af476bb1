"""What every public function does around its stage."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated

import numpy as np

from ..base.errors import InputError, ModmaxError
from ..base.options import Option
from ..document.document import Document
from ..formats.options import Given, Posing, Reading
from ..record.results import with_given
from ..running.budget import Budget
from ..running.options import RunOptions
from ..running.progress import showing_progress
from ..running.run import Progress, Run
from ..running.workers import Threads
from .inputs.network import CallersNetwork, read
from .inputs.partitions import read_groups
from .interrupts import Interrupts, interrupt
from .result import Result, unwrapped

Listener = Annotated[
    bool | Callable[[Progress], object],
    Option(
        help="",
        python_help="By default a long call shows its progress in a terminal or a notebook, and "
        "False hides it. A function is called instead with each `modmax.Progress`.",
    ),
]


@dataclass(frozen=True, kw_only=True)
class Call:
    """The options that all stages share."""

    posing: Posing
    reading: Reading
    partition: Given = None
    running: RunOptions
    progress: Listener = True

    def run(self, stage: partial[Document], graph: object) -> Result:
        """Read the graph and run the stage on it. A KeyboardInterrupt carries what there is."""
        budget = Budget(self.running.seconds_for(stage))
        interrupts, result = Interrupts(budget), None
        try:
            posed = self._read(graph)
            with (
                Threads(self.running.threads) as workers,
                listening(self.progress) as listener,
                interrupts.holding(),
            ):
                report = interrupts.guarded(listener)
                run = Run(seed=self.running.seed, budget=budget, workers=workers, report=report)
                result = Result(stage(posed.document, run), posed.nodes, layers=posed.layers or ())
        except KeyboardInterrupt:
            interrupt(result)
        except ModmaxError:
            if not interrupts.held:
                raise
        finally:
            budget.end("signal")  # tasks on other threads would otherwise go on
        if interrupts.held or result is None:
            interrupt(result)
        return result

    def _read(self, graph: object) -> CallersNetwork:
        posed = read(unwrapped(graph), self.reading, self.posing)
        if self.partition is None:
            return posed
        groups = read_groups("partition", self.partition, posed, self.reading.encoding)
        number = {group: index for index, group in enumerate(dict.fromkeys(groups))}
        labels = np.array([number[group] for group in groups], np.int32)
        return replace(posed, document=with_given(posed.document, labels, "the given partition"))


@contextmanager
def listening(progress: object) -> Iterator[Callable[[Progress], object]]:
    """Give the function to which a stage reports: the caller's own, or one that draws a line."""
    if callable(progress):
        yield progress
    elif isinstance(progress, bool | np.bool_ | None):
        with showing_progress(quiet=progress is not None and not progress) as report:
            yield report
    else:
        raise InputError(f"progress={progress!r} is not allowed: give True, False or a function")
