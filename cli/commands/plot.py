"""The command modmax-plot."""

from typing import Annotated, Literal

from modmax.model.errors import InputError
from modmax.model.options import Option, Seed
from modmax.plot import KINDS, ImageFormat, figure, image
from modmax.running.files import is_stream

from ..inputs import STANDARD_INPUT, File, Inputs, Truth
from ..output import Output

Kind = Literal[KINDS]  # type: ignore[valid-type]

_SUFFIXES: dict[str, ImageFormat] = {"svg": "svg", "png": "png", "pdf": "pdf"}


def command(
    *,
    file: File = STANDARD_INPUT,
    kind: Annotated[Kind, Option(help="What to draw.")] = "network",
    truth: Truth = None,
    inputs: Inputs,
    seed: Seed = 0,
    output: Output,
) -> None:
    """Draw the communities as SVG, PNG or PDF.

    The name given to -o picks the format, and a pipe gets SVG. A network has a colour for each
    community and a shape for each group of --truth. The metric shows the distances of modmax-lp,
    the tree the splits of modmax-cut, and agreement the nodes on which kept partitions differ.

    Examples:
        modmax-solve net.gml | modmax-plot --truth club -o net.svg
        modmax-sdp net.txt | modmax-cut | modmax-plot --kind tree -o tree.pdf
    """
    image_format = _image_format(output)
    document = inputs.load(file)
    if output.at_terminal:
        raise InputError("a terminal cannot show the picture; add -o FILE.svg, .png or .pdf")
    known = inputs.truth(truth, document)
    output.write(image(figure(document, kind=kind, truth=known, seed=seed), image_format))


def _image_format(output: Output) -> ImageFormat:
    if output.path is None:
        return "svg"
    if output.suffix not in _SUFFIXES and not is_stream(output.path):
        raise InputError(f"cannot tell the format of {output.path}; end it in .svg, .png or .pdf")
    return _SUFFIXES.get(output.suffix, "svg")
