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
    """Find the best partition at every resolution in a range.

    Lists the partitions that are optimal somewhere from --low to --high, with the exact resolutions
    at which one gives way to the next. Stopped early, it says which are proved and what gap the
    others have. Given a sweep, it goes on from there. CPM needs both --low and --high.

    Examples:
        modmax-sweep net.txt | modmax-verify | modmax-bound
        modmax-sweep net.txt --high 5 | modmax-plot --kind sweep -o sweep.svg
        modmax-sweep net.txt | modmax-export --at 1.5 > communities.tsv
    """
    inputs = replace(inputs, problem=posing_for(inputs.problem, stage.keywords["low"]))
    run_and_pass_on(stage, inputs.load(file), file, scheduler, running, output)
