"""What a painter works with: its subject, the size of its axes, and names that fit.

A painter is a function `paint(axes, subject)` that returns the sentences of its caption. Its axes
are either those of a `Picture`, which it may resize, or the caller's own, which keep their size.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ..base.arrays import Flags, Floats, Ints, totals
from ..base.errors import InputError
from ..base.figures import counted
from ..document.document import Document
from ..problem.layers import links
from ..problem.network import Network, second_side

POINTS_PER_INCH = 72
SMALLEST_TEXT = 5  # points: the least that journals print
ELASTIC = "elastic"  # the label of axes that a painter may resize

_NARROW = 340  # points: a page of less is one column of two
_NAME_LENGTH, _SHORT_NAME_LENGTH = 28, 18  # characters; longer names would crowd out the picture


@dataclass(frozen=True, eq=False)
class Subject:
    """What there is to draw."""

    document: Document
    truth: list[str] | None
    labels: int | None  # how many of the strongest nodes to name; None leaves it to the picture
    positions: Floats | None  # of each node; None leaves them to the picture
    at: float | None  # the value that was picked from a sweep
    seed: int
    in_print: bool  # whether the picture is seen at its own size, with no zoom for small text

    @cached_property
    def network(self) -> Network:
        """The network whose nodes a partition divides: of coupled layers, the copies' edges."""
        network, problem = self.document.network, self.document.problem
        if not problem.coupled:
            return network
        names = [f"{node} ({layer})" for layer in network.layers for node in network.nodes]
        source, target = (ends[: len(network.weight)].tolist() for ends in links(network, problem))
        return Network(names, source, target, network.weight)

    def about_layers(self) -> list[str]:
        """What a caption must say of layers, in a picture that does not set them apart."""
        if not (layers := len(self.document.network.layers)):
            return []
        if self.document.problem.coupled:
            return [f"A node counts once in each of the {counted(layers, 'layer')}."]
        return [f"The edges are those of all {counted(layers, 'layer')}."] * (layers > 1)

    def second_side(self) -> Flags:
        """Which nodes are on the second side of a bipartite network."""
        second = second_side(self.document.network) & self.document.problem.bipartite
        return np.resize(second, len(self.network.nodes))

    def usual_communities(self) -> Ints:
        """For each node of coupled layers, the community that holds most of its copies."""
        labels = self.membership().reshape(-1, len(self.document.network.nodes))
        return np.array(
            [Counter(each).most_common(1)[0][0] for each in labels.T.tolist()], np.int32
        )

    def membership(self) -> Ints:
        """The best partition."""
        if not self.document.partitions:
            raise InputError(
                "there is no partition to draw; modmax-solve, modmax-round or modmax-cut adds one"
            )
        return np.array(self.document.partitions[0].membership, np.int32)

    def readable(self, size: float) -> float:
        """A size of text, raised if it would be too small in print."""
        return max(size, SMALLEST_TEXT) if self.in_print else size


def strongest(network: Network, nodes: Ints) -> Ints:
    """Some nodes, by falling degree."""
    source, target, weight = network.columns()
    weight = np.maximum(weight, 0) / 2**32  # exact, and no sum overflows
    degrees = totals(np.append(source, target), np.tile(weight, 2), len(network.nodes))
    return nodes[np.argsort(-degrees[nodes], kind="stable")]


def points_of(axes: Axes) -> tuple[float, float]:
    """The width and height of axes."""
    pixel = POINTS_PER_INCH / axes.figure.dpi
    return float(axes.bbox.width * pixel), float(axes.bbox.height * pixel)


def set_size(axes: Axes, width: float, height: float) -> None:
    """Make the axes so many points wide and high, unless they are the caller's."""
    if axes.get_label() == ELASTIC:
        whole, pixels = axes.figure.bbox, axes.figure.dpi / POINTS_PER_INCH
        axes.set_position((0, 0, width * pixels / whole.width, height * pixels / whole.height))


def set_height(axes: Axes, inches: float) -> None:
    """Make the axes so high, at the width that they have."""
    set_size(axes, points_of(axes)[0], inches * POINTS_PER_INCH)


def page_width(axes: Axes) -> float:
    """The points that the whole picture should keep within."""
    share = 1 if axes.get_label() == ELASTIC else axes.get_position(original=True).width
    return float(share * axes.figure.bbox.width * POINTS_PER_INCH / axes.figure.dpi)


def narrow(axes: Axes) -> bool:
    """Whether the page has no room for a key or long names beside the axes."""
    return page_width(axes) < _NARROW


def write_below(axes: Axes, text: str, right: float, down: float, **style: Any) -> None:
    """Write text whose top is so many points from the middle of the axes' lower edge."""
    axes.annotate(
        text, (0.5, 0), (right, -down), "axes fraction", "offset points", va="top", **style
    )


def text_width(text: str, size: float) -> float:
    """The width of one line, in points."""
    font = FontProperties(size=size)
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])


def printable(text: str) -> str:
    """Text with its control characters spelt out."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def legible(name: str, short: bool = False) -> str:
    """A name on one line. A long one loses its middle, since names often differ at their ends.

    >>> legible("Leontodon autumnalis 2", short=True)
    'Leontodon a…alis 2'
    """
    text, length = printable(name), _SHORT_NAME_LENGTH if short else _NAME_LENGTH
    tail = length // 3
    return text if len(text) <= length else f"{text[: length - tail - 1]}…{text[-tail:]}"


def some_names(names: list[str], short: bool = False) -> str:
    """As many names as fit on a line, and the number of the others."""
    listed = [legible(names[0], short)]
    for name in names[1:]:
        if len(", ".join([*listed, name])) > (_SHORT_NAME_LENGTH if short else _NAME_LENGTH):
            return f"{', '.join(listed)} and {len(names) - len(listed):,} more"
        listed.append(legible(name))
    return ", ".join(listed)
