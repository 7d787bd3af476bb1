"""Text beside nodes and discs, each where it covers least, and led there by a line if it is far."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..base.arrays import Floats
from .canvas import POINTS_PER_INCH, points_of, text_width
from .palette import INK

_LINE = 1.15  # the height of a line of text, in sizes of the font
_ANGLES = np.radians([270, 90, 0, 180, 315, 225, 45, 135, *np.arange(22.5, 360, 45)])
_SIDES = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_GAPS = np.array([1, 7, 14, 22, 32, 44])  # points from a disc to its label; all but one need a line
# What a place costs, beside 1 for each square point of a node that it covers.
_TEXT_COST, _OUTSIDE_COST, _GAP_COST = 6, 0.5, 0.15
_BACKING = {"boxstyle": "round,pad=0.05", "facecolor": "white", "alpha": 0.7, "linewidth": 0}


class Labeller:
    """Writes labels among discs, whose radii are in points, in axes whose limits are settled."""

    def __init__(self, axes: Axes, centres: Floats, radii: Floats) -> None:
        self._axes, self._centres, self._radii = axes, centres, radii
        # What is taken, as boxes in points: the discs, and then the labels.
        self._middles, self._sizes = self._in_points(centres), np.column_stack([radii, radii]) * 1.8

    def beside(
        self, disc: int, text: str, size: float, *, optional: bool = False, **style: Any
    ) -> bool:
        """Label a disc, and tell if that was done. An optional label never covers anything."""
        extent, centre = _extent(text, size), self._middles[disc]
        gaps, sides = np.repeat(_GAPS, len(_SIDES)), np.tile(_SIDES, (len(_GAPS), 1))
        # The label's nearest corner or edge lies that far from the disc.
        shifts = (
            sides * (self._radii[disc] + gaps)[:, None] + np.clip(3 * sides, -1, 1) * extent / 2
        )
        best = self._best(centre + shifts, extent, _GAP_COST * gaps, optional)
        if best is None:
            return False
        if gaps[best] > _GAPS[0]:
            line = {"arrowstyle": "-", "lw": 0.4, "color": INK, "shrinkA": 0}
            facing = tuple(0.5 - np.clip(3 * sides[best], -1, 1) / 2)
            style["arrowprops"] = line | {"shrinkB": self._radii[disc], "relpos": facing}
        self._write(self._centres[disc], shifts[best], extent, text, size=size, **style)
        return True

    def outside(self, rim: Floats, text: str, size: float) -> None:
        """Write a bold heading just outside a convex outline, as near its top as there is room."""
        extent = _extent(text, size) * 1.2
        rim = rim[np.argsort(-rim[:, 1], kind="stable")]
        outward = rim - rim.mean(axis=0)
        shifts = outward / abs(outward).max(axis=1, keepdims=True) * extent / 2
        best = self._best(self._in_points(rim) + shifts, extent * 1.3, np.zeros(len(rim)), False)
        assert best is not None
        self._write(rim[best], shifts[best], extent, text, size=size, weight="bold")

    def _in_points(self, places: Floats) -> Floats:
        pixels = self._axes.transData.transform(places) - self._axes.bbox.p0
        return np.asarray(pixels * POINTS_PER_INCH / self._axes.figure.dpi)

    def _best(self, choices: Floats, extent: Floats, costs: Floats, optional: bool) -> int | None:
        reach = (self._sizes + extent) / 2
        low, high = choices.min(axis=0) - reach, choices.max(axis=0) + reach
        near = np.flatnonzero(((low < self._middles) & (self._middles < high)).all(axis=1))
        apart = abs(choices[:, None] - self._middles[near])
        overlap = np.clip(reach[near] - apart, 0, np.minimum(self._sizes[near], extent))
        covered = overlap.prod(axis=2) @ np.where(near < len(self._centres), 1, _TEXT_COST)
        half = np.array(points_of(self._axes)) / 2
        beyond = np.maximum(abs(choices - half) + extent / 2 - half, 0) @ extent[::-1]
        costs = costs + _OUTSIDE_COST * beyond + covered
        if optional:
            costs[(covered > 0) | (beyond > extent.prod() / 4)] = np.inf
        return int(costs.argmin()) if np.isfinite(costs.min()) else None

    def _write(self, at: Floats, shift: Floats, extent: Floats, text: str, **style: Any) -> None:
        style |= {"color": INK, "ha": "center", "va": "center", "bbox": _BACKING}
        self._axes.annotate(text, tuple(at), tuple(shift), textcoords="offset points", **style)
        self._middles = np.vstack([self._middles, self._in_points(at) + shift])
        self._sizes = np.vstack([self._sizes, extent])


def _extent(text: str, size: float) -> Floats:
    lines = text.split("\n")
    return np.array([max(text_width(line, size) for line in lines) + 1, _LINE * size * len(lines)])
