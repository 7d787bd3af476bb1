"""The command modmax-plot."""

from functools import partial
from typing import Annotated, Any

from modmax.base.errors import InputError
from modmax.base.options import OptionsOf
from modmax.formats.options import Truth
from modmax.plot import ImageFormat, figure, image
from modmax.running.files import is_stream

from ..inputs import STANDARD_INPUT, File, Inputs
from ..output import Output

_SUFFIXES: dict[str, ImageFormat] = {"svg": "svg", "png": "png", "pdf": "pdf"}


def command(
    *,
    file: File = STANDARD_INPUT,
    draw: Annotated[partial[Any], OptionsOf(figure)],
    truth: Truth = None,
    inputs: Inputs,
    output: Output,
) -> None:
    """Draw the communities as SVG, PNG or PDF.

    The name given to -o picks the format, and a pipe gets SVG. A network has a colour for each
    community and a shape for each group of --truth. The matrix shows the weights by community, and
    suits dense and signed networks. Roles plots participation against z-score, and layers follows
    the nodes through coupled layers. Sweep, cores and significance show what those commands found,
    and confidence what modmax-bootstrap did. The metric shows the distances of modmax-lp, the tree
    the splits of modmax-cut, and agreement the nodes on which kept partitions differ.

    Examples:
        modmax-solve net.gml | modmax-plot --truth club -o net.svg
        modmax-plot net.json --width 89mm --title '' --no-caption -o figure.pdf
        modmax-sweep net.gml | modmax-plot --kind sweep -o sweep.pdf
        modmax-sdp net.txt | modmax-cut | modmax-plot --kind tree -o tree.pdf
    """
    image_format = _image_format(output)
    document = inputs.load(file)
    if output.at_terminal:
        raise InputError("a terminal cannot show the picture; add -o FILE.svg, .png or .pdf")
    known = inputs.truth(truth, document)
    picture = draw(document, truth=known, encoding=inputs.reading.encoding)
    output.write(image(picture, image_format))


def _image_format(output: Output) -> ImageFormat:
    if output.path is None:
        return "svg"
    if output.suffix not in _SUFFIXES and not is_stream(output.path):
        raise InputError(f"cannot tell the format of {output.path}; end it in .svg, .png or .pdf")
    return _SUFFIXES.get(output.suffix, "svg")
