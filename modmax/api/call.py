"""What every public function does around its stage."""

from collections.abc import Callable
from dataclasses import dataclass

from ..formats.options import Given, Posing, Reading
from ..model.document import Document
from ..model.record import with_given
from ..running.budget import Budget
from ..running.options import RunOptions
from ..running.run import Run
from ..running.workers import Threads
from .inputs import read, read_groups
from .result import Result


@dataclass(frozen=True, kw_only=True)
class Call:
    """The options that all stages share."""

    posing: Posing
    reading: Reading
    partition: Given = None
    running: RunOptions

    def run(
        self, stage: Callable[[Document, Run], Document], graph: object, default_limit: float = 0
    ) -> Result:
        """Read the graph and run the stage on it."""
        limit = self.running.time_limit
        budget = Budget(default_limit if limit is None else limit)
        document, nodes = read(graph, self.reading, self.posing)
        if self.partition is not None:
            labels = read_groups(self.partition, document, nodes, self.reading.encoding)
            document = with_given(document, labels, "the given partition")
        with Threads(self.running.threads) as workers:
            try:
                run = Run(seed=self.running.seed, budget=budget, workers=workers)
                return Result(stage(document, run), nodes)
            finally:
                budget.end("signal")  # after Ctrl-C, tasks on other threads would otherwise go on
