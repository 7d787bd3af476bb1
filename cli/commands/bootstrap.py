"""The command modmax-bootstrap."""

from functools import partial
from typing import Annotated

from modmax.analysis.sampling.bootstrap import bootstrap
from modmax.base.options import OptionsOf
from modmax.document.document import Document

from ..cluster import Scheduler, run_and_pass_on
from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(bootstrap)],
    scheduler: Scheduler = None,
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Tell which nodes stay in their communities when the weights are perturbed.

    Solves the problem if the document has no partition, and then searches it again under many
    random draws of the weights. Each node gets a confidence and the community that it otherwise
    joins, and each community a stability. It proves nothing, and so serves on large networks.
    Stopped early, it keeps the samples finished in order, and given those it goes on from there.

    Examples:
        modmax-bootstrap net.txt | modmax-bound
        modmax-bootstrap net.txt --noise 0.5 | modmax-export --to nodes > nodes.tsv
        modmax-bootstrap net.txt | modmax-plot --kind confidence -o confidence.svg
    """
    run_and_pass_on(stage, inputs.load(file), file, scheduler, running, output)
