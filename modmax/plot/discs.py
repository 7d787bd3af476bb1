"""A large network as one disc for each community, with an area in proportion to its nodes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Circle, Patch, Wedge

from ..model.arrays import Floats, Ints
from .canvas import Subject
from .frame import add_key, frame, known_groups
from .layout import Links, place_discs
from .palette import COLOURS, GREY, INK, colour, ink_on

_MOST_DISCS = 120  # the rest, which are the smallest, would be dust
_LINKS_PER_DISC = 4  # the heaviest; all of them would make a grey sheet
_LARGEST_UNIT = 80  # points to the radius of the largest disc
_SMALLEST_NUMBERED = 4.5  # a radius in points


def paint(axes: Axes, subject: Subject) -> None:
    """With known groups each disc is a pie of them, and else it has its community's colour."""
    membership = subject.membership()
    sizes = np.bincount(membership)[:_MOST_DISCS]
    radii = np.sqrt(sizes / sizes.max())
    links = Links.between(subject.document, membership).among(np.arange(len(sizes), dtype=np.int32))
    room = radii * 1.25 + 0.5 * radii.mean()  # for the links to show between the discs
    centres = place_discs(links, room, np.random.default_rng(subject.seed))
    unit = frame(axes, centres, radii + 0.2, _LARGEST_UNIT)
    _draw_links(axes, links, centres)
    if subject.truth:
        _draw_pies(axes, centres, radii, membership, subject.truth)
    for community, ((x, y), radius) in enumerate(zip(centres, radii, strict=True)):
        fill = "none" if subject.truth else colour(community)
        axes.add_patch(Circle((x, y), radius, facecolor=fill, edgecolor=INK, lw=0.4, zorder=2))
        if radius * unit >= _SMALLEST_NUMBERED:
            ink = INK if subject.truth else ink_on(fill)
            size = min(8, radius * unit * (0.7 if subject.truth else 1))
            axes.text(x, y, str(community), size=size, color=ink, ha="center", va="center_baseline")

    caption = f"One disc for each community; the largest has {sizes[0]:,} nodes."
    if hidden := len(membership) - sizes.sum():
        caption += f"\nThe {hidden:,} nodes of the smallest communities are left out."
    axes.text(0.5, -0.02, caption, transform=axes.transAxes, ha="center", va="top", color=INK)


def _draw_links(axes: Axes, links: Links, centres: Floats) -> None:
    drawn = np.argsort(-links.weight, kind="stable")[: _LINKS_PER_DISC * len(centres)]
    ends = np.stack([centres[links.one[drawn]], centres[links.other[drawn]]], axis=1)
    widths = 0.2 + 4 * links.weight[drawn]
    axes.add_collection(
        LineCollection(list(ends), colors=GREY, alpha=0.6, linewidths=widths, zorder=0)
    )


def _draw_pies(
    axes: Axes, centres: Floats, radii: Floats, membership: Ints, truth: list[str]
) -> None:
    groups, names = known_groups(truth, len(COLOURS))
    for community, ((x, y), radius) in enumerate(zip(centres, radii, strict=True)):
        counts = np.bincount(groups[membership == community])
        angles = 90 + 360 * np.append(0, counts.cumsum()) / counts.sum()
        for group in np.flatnonzero(counts):
            start, end = angles[group : group + 2]
            axes.add_patch(Wedge((x, y), radius, start, end, facecolor=COLOURS[group]))
        axes.add_patch(Circle((x, y), radius / 2, facecolor="white"))
    add_key(axes, [Patch(facecolor=fill) for fill in COLOURS[: len(names)]], names)
