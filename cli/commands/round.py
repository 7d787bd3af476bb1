"""The command modmax-round."""

from typing import Annotated, Literal

from typer import Option

from modmax.lp.pivot import round_metric

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import MAX_TRIALS, Keep, Running


def command(
    *,
    file: File = STANDARD_INPUT,
    trials: Annotated[
        int, Option(metavar="N", min=1, max=MAX_TRIALS, help="How many roundings to try.")
    ] = 1000,
    pivot: Annotated[
        Literal["random", "largest", "smallest"],
        Option(help="Which node the next community forms around."),
    ] = "random",
    keep: Keep = None,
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
    with running.start(output) as run:
        document = round_metric(document, run, trials=trials, pivot=pivot, keep=keep)
    output.pass_on(document, file)
