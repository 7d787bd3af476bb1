"""Text beside nodes and discs, each on the side where it covers least."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ..base.arrays import Floats
from .palette import INK

_LINE = 1.2  # the height of a line of text, in sizes of the font
_SIDES = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)])
_TEXT_COST = 6  # covering text is so many times worse than covering a node
_BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.75, "linewidth": 0}


def text_width(text: str, size: float) -> float:
    """The width of one line, in points."""
    font = FontProperties(size=size)
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])


class Labeller:
    """Writes labels among discs, and remembers where. A unit of the axes is `unit` points."""

    def __init__(self, axes: Axes, centres: Floats, radii: Floats, unit: float) -> None:
        self._axes, self._centres, self._radii, self._unit = axes, centres, radii, unit
        # What is taken, as boxes.
        self._middles, self._sizes = centres, np.column_stack([radii, radii]) * 1.8
        self._costs = np.ones(len(centres))

    def beside(self, disc: int, text: str, size: float, *, optional: bool = False) -> bool:
        """Label a disc, and tell if that was done. An optional label never covers other text."""
        extent = self._extent(text, size)
        slant = np.linalg.norm(_SIDES, axis=1, keepdims=True)
        reach = (self._radii[disc] + 1.5 / self._unit) / slant + extent / 2
        middle, covers_text = self._best(self._centres[disc] + _SIDES * reach, extent)
        if optional and covers_text:
            return False
        self._write(middle, extent, text, size=size, bbox=_BACKING)
        return True

    def outside(self, rim: Floats, text: str, size: float) -> None:
        """Write a bold heading just outside a convex outline, as near its top as there is room."""
        extent = self._extent(text, size) * 1.35
        rim = rim[np.argsort(-rim[:, 1], kind="stable")]
        outward = rim - rim.mean(axis=0)
        outward /= abs(outward).max(axis=1, keepdims=True)
        middle, _ = self._best(rim + outward * extent / 2, extent * 1.3)
        self._write(middle, extent, text, size=size, weight="bold", bbox=_BACKING)

    def _extent(self, text: str, size: float) -> Floats:
        lines = text.split("\n")
        width = max(text_width(line, size) for line in lines) + 1
        return np.array([width / self._unit, _LINE * size * len(lines) / self._unit])

    def _best(self, choices: Floats, extent: Floats) -> tuple[Floats, bool]:
        apart = abs(choices[:, None] - self._middles)
        overlap = np.clip((self._sizes + extent) / 2 - apart, 0, np.minimum(self._sizes, extent))
        covered = overlap.prod(axis=2)
        best = (covered @ self._costs).argmin()
        return choices[best], bool(covered[best, len(self._centres) :].any())

    def _write(self, middle: Floats, extent: Floats, text: str, **style: Any) -> None:
        x, y = middle
        self._axes.text(x, y, text, color=INK, ha="center", va="center", **style)
        self._middles = np.vstack([self._middles, middle])
        self._sizes = np.vstack([self._sizes, extent])
        self._costs = np.append(self._costs, _TEXT_COST)
