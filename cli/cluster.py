"""Running a stage that can work on a Dask cluster, and passing on what it finds."""

from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import Annotated

from modmax.base.errors import SolverError
from modmax.base.options import Option
from modmax.document.document import Document

from .messages import AlreadyToldError
from .output import Output
from .running import Running

Scheduler = Annotated[
    str | None,
    Option(metavar="ADDRESS|FILE", help="Work on a Dask cluster, by its address or its file."),
]


def run_and_pass_on(
    stage: partial[Document],
    document: Document,
    file: str,
    scheduler: str | None,
    running: Running,
    output: Output,
) -> None:
    """If the cluster fails, the best answer so far is still written before the command fails."""
    cluster = None
    with running.start(stage, output) as run, ExitStack() as stack:
        if scheduler:
            from modmax.running.cluster import Cluster

            cluster = stack.enter_context(Cluster(scheduler, run.budget))
        document = stage(document, replace(run, workers=cluster or run.workers))
    output.pass_on(document, file)
    if cluster and cluster.failure:  # which a note has told already, unless notes are off
        raise SolverError(cluster.failure) if output.quiet else AlreadyToldError(3)
