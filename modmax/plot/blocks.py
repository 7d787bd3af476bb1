"""What the pictures of a matrix share: its rows and columns are nodes, ordered by community."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colorbar import Colorbar
from matplotlib.image import AxesImage
from matplotlib.patches import Rectangle

from ..base.arrays import Ints
from ..problem.network import Network
from .canvas import SMALLEST_TEXT, Subject, legible, narrow, points_of, strongest
from .palette import INK, colour

_BAND, _BAND_GAP = 7, 2  # points
_NUMBER_SIZE = 6.5  # points
_BAND_DEPTH = 22  # points that the band and its numbers take below the axes
_ALL_NAMED = 120  # rows that are high enough for a name
_FEW_NAMED = 30  # of more rows than that, while a row is thick enough to point at
_NAME_SIZE, _SMALLEST_NAME = 6, 2  # points
_OUTLINED = 3  # points: a smaller block would be all outline


def mark_communities(axes: Axes, rows: Ints, columns: Ints) -> None:
    """Outline each community's block and put a band on two sides, given each line's community."""
    width, height = points_of(axes)
    across, down = width / len(columns), height / len(rows)  # points to a column and a row
    count = int(max(rows.max(), columns.max())) + 1
    (tops, heights), (lefts, widths) = _runs(rows, count), _runs(columns, count)
    large = np.maximum(heights * down, widths * across) >= _OUTLINED
    for community in np.flatnonzero(large).tolist():
        top, high, left, wide = (each[community] for each in (tops, heights, lefts, widths))
        axes.add_patch(Rectangle((left, top), wide, high, fill=False, ec=INK, lw=0.8))
        below = (left, len(rows) + _BAND_GAP / down), wide, _BAND / down
        beside = (len(columns) + _BAND_GAP / across, top), _BAND / across, high
        for band in below, beside:
            axes.add_patch(Rectangle(*band, facecolor=colour(community), clip_on=False))
        if wide * across > 0.8 * _NUMBER_SIZE * len(str(community)):
            x, y = left + wide / 2, len(rows) + (_BAND + 2 * _BAND_GAP + 1) / down
            axes.text(x, y, str(community), size=_NUMBER_SIZE, ha="center", va="top")


def name_lines(axes: Axes, axis: Axis, subject: Subject, network: Network, nodes: Ints) -> bool:
    """Name all rows or columns if they are few, and else those of highest degree that have room.

    Tells whether some are named and others are not.
    """
    names, asked, is_rows = network.nodes, subject.labels, axis is axes.yaxis
    thickness = points_of(axes)[is_rows] / len(nodes)
    if asked is None:
        asked = len(nodes) if len(nodes) <= _ALL_NAMED else _FEW_NAMED * (thickness >= 1)
    size = _NAME_SIZE if asked < len(nodes) else np.clip(0.9 * thickness, _SMALLEST_NAME, 8)
    size = subject.readable(min(size, SMALLEST_TEXT + 0.5) if narrow(axes) else size)
    line_of = dict(zip(nodes.tolist(), range(len(nodes)), strict=True))
    reach = int(size / thickness)  # the lines to either side that a name covers
    named: list[int] = []
    covered = np.zeros(len(nodes), bool)
    for node in strongest(network, np.sort(nodes)).tolist():
        if len(named) < asked and not covered[line := line_of[node]]:
            named.append(line)
            covered[max(0, line - reach) : line + reach + 1] = True
    named.sort()
    texts = [legible(names[nodes[line]], narrow(axes)) for line in named]
    axis.set_ticks(np.add(named, 0.5), texts)
    some = 0 < len(named) < len(nodes)
    axis.set_tick_params(
        length=3 * some, width=0.5, labelsize=size, labelrotation=90 * (not is_rows)
    )
    return some


def add_scale(axes: Axes, image: AxesImage, label: str, extend: Any = "neither") -> None:
    """Put the key to the shades on the right, or on a narrow page below."""
    width, height = points_of(axes)
    way: Any
    if narrow(axes):
        bounds, way = (0.1, -(_BAND_DEPTH + 8) / height, 0.8, 6 / height), "horizontal"
    else:
        bounds, way = (1 + 24 / width, 0.25, 10 / width, 0.5), "vertical"
    scale = Colorbar(axes.inset_axes(bounds), image, orientation=way, extend=extend, format="{x:g}")
    scale.set_label(label)


def _runs(communities: Ints, count: int) -> tuple[Ints, Ints]:
    """Where each community starts in a sorted array, and its length."""
    lengths = np.bincount(communities, minlength=count).astype(np.int32)
    return lengths.cumsum(dtype=np.int32) - lengths, lengths
