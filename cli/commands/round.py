"""The command modmax-round."""

from functools import partial
from typing import Annotated

from modmax.base.options import OptionsOf
from modmax.document.document import Document
from modmax.lp.pivot import round_metric

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(round_metric)],
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Round the distances of modmax-lp to partitions.

    Picks a pivot, makes a community of the nodes that lie close to it, and repeats with the rest.
    Adds the best partitions of many such trials.

    Examples:
        modmax-lp net.txt | modmax-round | modmax-refine | modmax-bound
        modmax-round net.lp.json --trials 10000 --keep 20 -o rounded.json
    """
    document = inputs.load(file)
    with running.start(stage, output) as run:
        document = stage(document, run)
    output.pass_on(document, file)
