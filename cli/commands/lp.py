"""The command modmax-lp."""

from typing import Annotated, Literal

from typer import Option

from modmax.lp.stage import solve_lp
from modmax.running.budget import TIME_LIMIT

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    solver: Annotated[
        Literal["auto", "cbc", "first-order", "flow"],
        Option(help="cbc suits small networks, first-order middling ones, and flow large ones."),
    ] = "auto",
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
        modmax-lp net.txt --partition louvain.tsv | modmax-bound
    """
    document = inputs.load(file)
    with running.start(output, TIME_LIMIT) as run:
        document = solve_lp(document, run, solver=solver)
    output.pass_on(document, file)
