"""The command modmax-cut."""

from typing import Annotated, Literal

from typer import Option

from modmax.model.network import MAX_NODES
from modmax.sdp.hierarchy import cut_embedding

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import MAX_TRIALS, Keep, Running


def command(
    *,
    file: File = STANDARD_INPUT,
    trials: Annotated[
        int, Option(metavar="N", min=1, max=MAX_TRIALS, help="How many cuts to try for each split.")
    ] = 5000,
    splits: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            max=MAX_NODES,
            help="Stop after N splits. By default it goes on while any split gains.",
        ),
    ] = None,
    epsilon: Annotated[
        float, Option(metavar="X", min=0, help="Make only splits that gain more than X.")
    ] = 0.0,
    rounding: Annotated[
        Literal["hyperplane", "charikar-wirth"], Option(help="How vectors become two sides.")
    ] = "hyperplane",
    keep: Keep = None,
    inputs: Inputs,
    running: Running,
    output: Output,
) -> None:
    """Cut the vectors of modmax-sdp into a hierarchy of communities.

    Splits the network by the best of many random hyperplanes, and then always the community whose
    split gains most. Adds the partition and the tree of splits.

    Examples:
        modmax-sdp net.txt | modmax-cut | modmax-refine | modmax-bound
        modmax-sdp net.txt | modmax-cut | modmax-export --to newick
    """
    document = inputs.load(file)
    with running.start(output) as run:
        document = cut_embedding(
            document,
            run,
            trials=trials,
            splits=splits,
            epsilon=epsilon,
            rounding=rounding,
            keep=keep,
        )
    output.pass_on(document, file)
