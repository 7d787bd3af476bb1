"""The command modmax-export."""

from typing import Annotated, Literal

from modmax.export import TARGETS, export
from modmax.model.options import Option

from ..inputs import STANDARD_INPUT, File, Inputs
from ..messages import printable, tell
from ..output import Output

Target = Literal[TARGETS]  # type: ignore[valid-type]


def command(
    *,
    file: File = STANDARD_INPUT,
    to: Annotated[Target, Option(help="The format to write.")] = "tsv",
    nth: Annotated[
        int, Option(metavar="N", min=1, help="Which of the kept partitions; 1 is the best.")
    ] = 1,
    inputs: Inputs,
    output: Output,
) -> None:
    """Write the communities in a format that other tools read.

    By default each line holds a node's name, a tab and its community, and there is no header.
    Communities are numbered from 0 by decreasing size.

    Examples:
        modmax-solve net.txt | modmax-export > communities.tsv
        modmax-export net.json --to gexf -o net.gexf
    """
    data = export(inputs.load(file), to=to, nth=nth)
    if to == "tsv" and output.suffix != to and output.suffix in TARGETS:
        tell(f"{output.path} will hold tsv despite its name; --to {output.suffix} changes that")
    if output.at_terminal:  # which would obey the control codes in a name
        data = printable(data.decode(), keep="\t\r\n").encode()
    output.write(data)
