"""The many small components of a network, packed in grey below the picture of the rest."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection

from ..base.arrays import Flags, Ints
from ..base.figures import counted
from ..base.labels import components
from ..problem.network import Network
from .canvas import page_width, points_of
from .palette import GREY

_FEW = 8  # so many components are all drawn in full
_SMALL = 0.1  # a component with less than this share of the largest one's nodes
_MOST_HEIGHT, _LEAST_WIDTH, _GAP, _SPACE_ABOVE = 90, 240, 1.2, 10  # points
_LEAST_RADIUS = 1  # point


def in_small_components(network: Network, membership: Ints) -> Flags:
    """Which communities lie in small components, if there are many of those.

    Components that share a community count as one.
    """
    source, target, _ = network.columns()
    component = components(int(membership.max()) + 1, membership[source], membership[target])
    sizes = np.bincount(component[membership])
    if len(sizes) <= _FEW:
        return np.zeros(len(component), bool)
    small = sizes < _SMALL * sizes.max()
    if (~small).sum() > _FEW:
        small = sizes <= np.sort(sizes)[-_FEW - 1]
    if small.all():  # the largest are alike, so some stand for them
        small[np.argsort(-sizes, kind="stable")[:_FEW]] = False
    return np.asarray(small[component])


def pack_below(axes: Axes, sizes: Ints, radius: float, where: str) -> list[str]:
    """Draw rows of discs for communities of these sizes, where one node has a radius in points.

    Returns a sentence for the caption.
    """
    if not len(sizes):
        return []
    width, height = points_of(axes)
    room = max(width, min(_LEAST_WIDTH, page_width(axes) / 2))
    radii = np.clip(radius * np.sqrt(np.sort(sizes)[::-1]), _LEAST_RADIUS, _MOST_HEIGHT / 3)
    stride = max(1, int(((2 * radii + _GAP) ** 2).sum() / (room * _MOST_HEIGHT)))
    while (rows := _rows(radii[::stride].tolist(), room))[1] > _MOST_HEIGHT:
        stride += 1
    centres, depth = rows

    corner = (1 - room / width) / 2, -(depth + _SPACE_ABOVE) / height
    strip = axes.inset_axes((*corner, room / width, depth / height), label="small communities")
    strip.set(xlim=(-room / 2, room / 2), ylim=(depth, 0))
    strip.set_axis_off()
    diameters = 2 * radii[::stride]
    discs = EllipseCollection(
        diameters, diameters, 0, units="xy", offsets=centres, offset_transform=strip.transData
    )
    discs.set(facecolor="#E4E4E4", edgecolor=GREY, linewidth=0.3, clip_on=False)
    strip.add_collection(discs, autolim=False)

    least, most = int(sizes.min()), int(sizes.max())
    each = counted(most, "node") if least == most else f"{least:,} to {most:,} nodes"
    sentence = (
        f"The rows of grey discs are {counted(len(sizes), 'community', 'communities')} {where}, "
        f"of {each} ({counted(int(sizes.sum()), 'node')} in all)."
    )
    return [sentence + (f" One in {stride:,} is drawn." * (stride > 1))]


def _rows(radii: list[float], width: float) -> tuple[list[tuple[float, float]], float]:
    """The centres of discs of falling size, in centred rows from the top, and their depth."""
    rows: list[list[float]] = [[]]
    used = 0.0
    for radius in radii:
        if used + 2 * radius > width:
            rows.append([])
            used = 0
        rows[-1].append(radius)
        used += 2 * radius + _GAP
    centres, depth = [], 0.0
    for row in rows:
        ends = np.cumsum(2 * np.array(row) + _GAP)
        centres += [(x, depth + row[0]) for x in (ends - row - (ends[-1] + _GAP) / 2).tolist()]
        depth += 2 * row[0] + _GAP
    return centres, depth
