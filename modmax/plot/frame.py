"""The limits and the scale of axes that hold nodes or discs."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox
from scipy.spatial import KDTree

from ..base.arrays import Floats
from .canvas import POINTS_PER_INCH, points_of, set_size

_UNLIKE = 30  # the ratio of two coordinates' spans from which they cannot be in one unit
_LEAST_RADIUS, _MOST_RADIUS = 0.8, 8  # points, of a node at a given position
_BORDER = 12  # points around given positions


def frame(axes: Axes, centres: Floats, radii: Floats, most: float) -> float:
    """Fit discs in the axes, and give the scale in points to a unit, which is at most `most`."""
    low, high = (centres - radii[:, None]).min(axis=0), (centres + radii[:, None]).max(axis=0)
    scale = min(float((points_of(axes) / (high - low)).min()), most)
    _show(axes, low, high, np.full(2, scale), 0)
    return scale


def frame_positions(axes: Axes, places: Floats) -> float:
    """Fit given places in the axes, and give a radius in points at which most nodes stay apart.

    Axes that hold something already, such as a map, keep their limits and their scale.
    """
    if not axes.has_data():
        low, high = places.min(axis=0), places.max(axis=0)
        span = high - low
        if not 0 < _UNLIKE * span.min() < span.max():
            span = np.maximum(span, span.max() / _UNLIKE or abs(high).max() or 1)
            scales = np.full(2, ((np.array(points_of(axes)) - 2 * _BORDER) / span).min())
        else:
            scales = (np.array(points_of(axes)) - 2 * _BORDER) / span
        _show(axes, low, high, scales, _BORDER)
    _settle(axes)
    points = np.unique(axes.transData.transform(places), axis=0) * POINTS_PER_INCH / axes.figure.dpi
    nearest = np.asarray(KDTree(points).query(points, [2])[0])
    even = np.sqrt(np.prod(points_of(axes)) / len(points))  # the distance if they filled the axes
    radius = np.clip(0.42 * np.median(nearest), even / 10, even / 3)
    return float(np.clip(radius, _LEAST_RADIUS, _MOST_RADIUS))


def widen(axes: Axes, box: Bbox) -> None:
    """Let the axes hold a box as well, at the same scale if they can grow."""
    wider = Bbox.union([axes.viewLim, box])
    set_size(axes, *np.multiply(points_of(axes), wider.size) / axes.viewLim.size)
    axes.set(xlim=wider.intervalx, ylim=wider.intervaly)
    _settle(axes)


def _settle(axes: Axes) -> None:
    """Give the axes the box that they will have when they are drawn."""
    locator: Any = axes.get_axes_locator()
    axes.apply_aspect(locator(axes, None) if locator else None)


def _show(axes: Axes, low: Floats, high: Floats, scales: Floats, border: float) -> None:
    """Centre a box in the axes, at so many points to a unit along each."""
    set_size(axes, *((high - low) * scales + 2 * border))
    middle, half = (low + high) / 2, points_of(axes) / scales / 2
    (left, bottom), (right, top) = middle - half, middle + half
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect=scales[1] / scales[0])
    axes.set_axis_off()
