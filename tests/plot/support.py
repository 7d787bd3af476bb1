"""Documents to draw, and ways to read a picture back."""

from xml.etree import ElementTree

import numpy as np
from matplotlib.text import Text
from msgspec.structs import replace

from modmax.document.document import Bound, Metric, Split, Tree, new_document
from modmax.plot import figure, image
from modmax.problem.network import Network, Problem
from modmax.record.results import scored

NAMES = ["$x^$", "a<&>b", "bell\a", "_hidden", "e", "f"]
TRIANGLES = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)]


def document_of(edges, memberships, names=None, weights=None, **problem):
    names = names or [str(node) for node in range(len(memberships[0]))]
    source, target = map(list, zip(*edges, strict=True))
    network = Network(names, source, target, weights or [1.0] * len(edges))
    blank = new_document(network, Problem(**problem))
    return replace(blank, partitions=scored(blank, map(np.array, memberships), "hand"))


FULL = replace(
    document_of(TRIANGLES, [[0, 0, 0, 1, 1, 1], [0, 0, 1, 1, 1, 1]], NAMES),
    metric=Metric([0.0, 0.25, 0.25, 0.5, 0.5, 1.0, 0.0]),
    tree=Tree([Split(0, 5 / 14)], [1, 1, 1, 2, 2, 2]),
    bounds=[Bound(0.4000001, "all", "hand")],
)


def draw(document, image_format, **options):
    return image(figure(document, **options), image_format)


def texts(document, **options):
    root = ElementTree.fromstring(draw(document, image_format="svg", **options))
    return [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]


def nodes_of(axes):
    """The collection of a scene's nodes, their centres, and their radius in the units of those."""
    [nodes] = [each for each in axes.collections if each.get_gid() == "nodes"]
    pixels = np.sqrt(nodes.get_sizes()[0]) * axes.figure.dpi / 72
    return nodes, np.array(nodes.get_offsets()), pixels * axes.viewLim.width / axes.bbox.width


def words(picture):
    """All the text of a figure, as one line."""
    return " ".join(text.get_text().replace("\n", " ") for text in picture.findobj(Text))
