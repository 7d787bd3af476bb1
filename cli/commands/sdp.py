"""The command modmax-sdp."""

from functools import partial
from typing import Annotated

from modmax.base.options import OptionsOf
from modmax.document.document import Document
from modmax.sdp.stage import solve_sdp

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(solve_sdp)],
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Embed the nodes as unit vectors, and bound every split in two.

    Solves the vector program of Agarwal and Kempe. Adds the vectors that modmax-cut divides, and
    an upper bound on partitions into two communities. A partition into more may score higher: for
    a bound on all partitions, use modmax-lp or modmax-solve.

    Examples:
        modmax-sdp net.txt | modmax-cut | modmax-refine | modmax-bound
        modmax-sdp net.txt | modmax-cut --splits 1 | modmax-bound
    """
    document = inputs.load(file)
    with running.start(stage, output) as run:
        document = stage(document, run)
    output.pass_on(document, file)
