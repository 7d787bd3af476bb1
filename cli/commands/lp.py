"""The command modmax-lp."""

from functools import partial
from typing import Annotated

from modmax.base.options import OptionsOf
from modmax.document.document import Document
from modmax.lp.stage import solve_lp

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(solve_lp)],
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Bound every partition by the linear relaxation.

    Solves the triangle LP of Agarwal and Kempe. Adds an upper bound on the modularity of all
    partitions, and the fractional distances that modmax-round turns into communities. The bound
    comes from dual multipliers, so it also holds when the time limit ends the run.

    Examples:
        modmax-lp net.txt | modmax-round | modmax-refine | modmax-bound
        modmax-lp large.txt --solver flow --time-limit 600 -o large.json
    """
    document = inputs.load(file)
    with running.start(stage, output) as run:
        document = stage(document, run)
    output.pass_on(document, file)
