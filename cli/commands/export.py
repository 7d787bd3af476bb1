"""The command modmax-export."""

from functools import partial
from typing import Annotated

from modmax.base.options import OptionsOf
from modmax.export import FILE_FORMATS, export

from ..inputs import STANDARD_INPUT, File, Inputs
from ..messages import printable
from ..output import Output
from ..suffixes import note_mismatch


def command(
    *,
    file: File = STANDARD_INPUT,
    write: Annotated[partial[bytes], OptionsOf(export)],
    inputs: Inputs,
    output: Output,
) -> None:
    """Write the communities in a format that other tools read.

    By default each line holds a node's name, a tab and its community, and there is no header.
    With ordered or categorical layers, the layer stands between the two. Communities are numbered
    from 0 by decreasing size.

    The tables nodes, communities, links, cores, layers and samples have a header and are safe in a
    spreadsheet. Their columns are separated by tabs, or by commas if the name given to -o ends in
    .csv.

    Examples:
        modmax-solve net.txt | modmax-export > communities.tsv
        modmax-export net.json --to gexf -o net.gexf
        modmax-export net.json --to nodes -o nodes.csv
    """
    data = write(inputs.load(file), separator="," if output.suffix == "csv" else "\t")
    to = write.keywords["to"]
    if to in FILE_FORMATS:
        written = "tsv" if to == "groups" and output.suffix == "tsv" else to
    else:
        written = "csv" if output.suffix == "csv" else "tsv"
    note_mismatch(output.path, written, written, {name: f"--to {name}" for name in FILE_FORMATS})
    if output.at_terminal:  # which would obey the control codes in a name
        data = printable(data.decode(), keep="\t\r\n").encode()
    output.write(data)
