"""The command modmax-cut."""

from functools import partial
from typing import Annotated

from modmax.base.options import OptionsOf
from modmax.document.document import Document
from modmax.sdp.hierarchy import cut_embedding

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output
from ..running import Running


def command(
    *,
    file: File = STANDARD_INPUT,
    stage: Annotated[partial[Document], OptionsOf(cut_embedding)],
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
    with running.start(stage, output) as run:
        document = stage(document, run)
    output.pass_on(document, file)
