"""The command modmax-significance."""

from functools import partial
from typing import Annotated

from modmax.analysis.sampling.significance import significance
from modmax.base.options import OptionsOf
from modmax.document.document import Document
from modmax.formats.load import load

from ..cluster import Scheduler, run_and_pass_on
from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(significance)],
    scheduler: Scheduler = None,
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Compare the best score with those of random networks.

    Solves the problem if the document has no partition, and then searches samples from a null
    model. The p-value counts every sample that is not bounded below the observed score, so an
    unlucky search cannot make it too small. Samples have no certificates. Stopped early, it keeps
    the samples finished in order, and given those it goes on from there. The options for reading
    also apply to the files of --against.

    Examples:
        modmax-significance net.txt | modmax-bound
        modmax-significance web.csv --bipartite --model strengths | modmax-bound
        modmax-significance net.txt --against nulls | modmax-export --to samples
        modmax-significance net.txt | modmax-plot --kind significance -o p.svg
    """
    stage = partial(stage, read=lambda path, posing: load(path, inputs.reading, posing))
    run_and_pass_on(stage, inputs.load(file), file, scheduler, running, output)
