"""The names of nodes: inside them if they fit, and else beside them where there is most room."""

import numpy as np
from matplotlib.axes import Axes

from ..model.arrays import Floats
from .canvas import legible
from .palette import INK, ink_on

_MOST_BESIDE = 80  # more names than this would hide the network
_SMALLEST, _BESIDE, _LARGEST = 4.5, 5, 8  # sizes of text, in points
_LETTER = 0.58, 1.15  # the usual width and the height of a letter, in sizes
_SIDES = np.array([(0, -1), (0, 1), (1, 0), (-1, 0)])  # below is best
_BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.7, "linewidth": 0}


def name_nodes(
    axes: Axes, names: list[str], places: Floats, fills: list[str], diameter: float, unit: float
) -> None:
    """Name all the nodes or none. Their diameter is in units, and a unit is so many points."""
    labels = list(map(legible, names))
    size = min(_LARGEST, diameter * unit * 1.05 / max(2, *map(len, labels)))
    if size >= _SMALLEST:
        for label, (x, y), fill in zip(labels, places, fills, strict=True):
            axes.text(x, y, label, size=size, color=ink_on(fill), ha="center", va="center_baseline")
    elif len(labels) <= _MOST_BESIDE:
        extents = np.array([(len(label), 1) for label in labels]) * _LETTER * _BESIDE / unit
        for label, (x, y) in zip(labels, _beside(places, diameter, extents), strict=True):
            axes.text(x, y, label, size=_BESIDE, color=INK, ha="center", va="center", bbox=_BACKING)


def _beside(places: Floats, diameter: float, extents: Floats) -> Floats:
    """The centre of each label, on the side where it covers least of the nodes and other labels."""
    centres, sizes = places, np.full_like(places, diameter)
    for place, extent in zip(places, extents, strict=True):
        choices = place + _SIDES * (diameter * 1.1 + extent) / 2
        overlap = np.maximum((sizes + extent) / 2 - abs(choices[:, None] - centres), 0)
        best = overlap.prod(axis=2).sum(axis=1).argmin()
        centres, sizes = np.vstack([centres, choices[best]]), np.vstack([sizes, extent])
    return centres[len(places) :]
