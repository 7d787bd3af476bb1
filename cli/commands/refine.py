"""The command modmax-refine."""

from typing import Annotated, Literal

from typer import Option

from modmax.heuristics.stage import refine_partitions

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Keep, Running


def command(
    *,
    file: File = STANDARD_INPUT,
    method: Annotated[
        Literal["kl", "multilevel", "pool"],
        Option(
            help="kl moves single nodes, multilevel also whole groups, and pool breeds many "
            "partitions: until the --time-limit if there is one."
        ),
    ] = "multilevel",
    keep: Keep = None,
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
    with running.start(output) as run:
        document = refine_partitions(document, run, method=method, keep=keep)
    output.pass_on(document, file)
