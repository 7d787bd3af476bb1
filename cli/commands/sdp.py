"""The command modmax-sdp."""

from typing import Annotated, Literal

from typer import Option

from modmax.sdp.stage import solve_sdp

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running

_MAX_RANK = 5000  # rank √(2n) is always enough, and this is that of the largest network allowed


def command(
    *,
    file: File = STANDARD_INPUT,
    solver: Annotated[
        Literal["auto", "scs", "low-rank"],
        Option(help="scs is the reference for small networks; low-rank is far faster."),
    ] = "auto",
    rank: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            max=_MAX_RANK,
            help="The dimension of the low-rank solver's vectors. By default it suits the network.",
        ),
    ] = None,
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
    with running.start(output) as run:
        document = solve_sdp(document, run, solver=solver, rank=rank)
    output.pass_on(document, file)
