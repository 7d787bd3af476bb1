"""The command modmax-refine."""

from functools import partial
from typing import Annotated

from modmax.base.options import OptionsOf
from modmax.document.document import Document
from modmax.heuristics.stage import refine_partitions

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(refine_partitions)],
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Improve partitions by Kernighan–Lin moves.

    Starts from the document's partitions, or from the one that --partition gives, and never
    returns a worse one.

    Examples:
        modmax-lp net.txt | modmax-round | modmax-refine | modmax-bound
        modmax-refine net.txt --partition louvain.tsv | modmax-export
        modmax-refine cut.json --method pool --time-limit 300 -o better.json
    """
    document = inputs.load(file)
    with running.start(stage, output) as run:
        document = stage(document, run)
    output.pass_on(document, file)
