"""The command modmax-sweep."""

from dataclasses import replace
from functools import partial
from typing import Annotated

from modmax.analysis.sweep.stage import posing_for, sweep
from modmax.base.options import OptionsOf
from modmax.document.document import Document

from ..cluster import Scheduler, run_and_pass_on
from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(sweep)],
    scheduler: Scheduler = None,
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Find the best partition at every resolution, or coupling, in a range.

    Lists the partitions that are optimal somewhere from --low to --high, with the exact values
    at which one gives way to the next. Stopped early, it says which are proved and what gap the
    others have. Given a sweep, it goes on from there. A sweep of CPM's resolution needs
    both --low and --high.

    Examples:
        modmax-sweep net.txt | modmax-verify | modmax-bound
        modmax-sweep net.txt --high 5 | modmax-plot --kind sweep -o sweep.svg
        modmax-sweep years.csv --layers ordered --over coupling | modmax-bound
        modmax-sweep net.txt | modmax-export --at 1.5 > communities.tsv
    """
    posing = posing_for(inputs.problem, stage.keywords["over"], stage.keywords["low"])
    inputs = replace(inputs, problem=posing)
    run_and_pass_on(stage, inputs.load(file), file, scheduler, running, output)
