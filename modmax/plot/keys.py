"""The keys to a picture's colours and shapes."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.transforms import offset_copy

from ..base.arrays import Ints
from .canvas import POINTS_PER_INCH, legible, narrow, page_width, text_width
from .palette import INK, colour

_MOST_COMMUNITIES = 20  # in a key; the rest are the smallest
_SHAPE_RADIUS = 0.5  # in sizes of the font
_ENTRY = 3  # sizes of the font that an entry takes beside its name


def known_groups(truth: list[str], most: int) -> tuple[Ints, list[str]]:
    """Each node's group, and their names. The smallest are pooled, to leave at most `most`."""
    ranked = [name for name, _ in Counter(truth).most_common()]
    named = ranked if len(ranked) <= most else ranked[: most - 1]
    named.sort(key=lambda name: (len(name) if name.isdecimal() else 0, name))
    number = {name: index for index, name in enumerate(named)}
    others = [f"{len(ranked) - len(named)} others"] if len(named) < len(ranked) else []
    groups = np.array([number.get(name, len(named)) for name in truth], np.int32)
    return groups, [*map(legible, named), *others]


def add_key(axes: Axes, handles: Sequence[Artist], names: list[str], title: str = "") -> None:
    """Put a key to the right of all that is drawn, or on a narrow page above it."""
    drawn, size = axes.get_tightbbox(), rcParams["font.size"]
    assert drawn is not None
    right, up = (drawn.p1 - axes.bbox.p1) * POINTS_PER_INCH / axes.figure.dpi
    place: Literal["lower center", "center left"]
    if narrow(axes):
        entry = max(text_width(name, size) for name in names) + _ENTRY * size
        columns = max(1, int(0.85 * page_width(axes) / entry))
        place, anchor, shift = "lower center", (0.5, 1.0), (0, up)
    else:
        columns, place, anchor, shift = 1, "center left", (1.0, 0.5), (right + size, 0)
    if (earlier := axes.get_legend()) is not None:
        axes.add_artist(earlier).set_clip_on(False)
    key = axes.legend(
        handles,
        [""] * len(names),
        title=title,
        loc=place,
        ncols=columns,
        bbox_to_anchor=anchor,
        bbox_transform=offset_copy(axes.transAxes, axes.get_figure(root=True), *shift, "points"),
        borderaxespad=0,
        handlelength=1.1,
        handletextpad=0.5,
        columnspacing=1.2,
        labelspacing=0.7,
    )
    # Set afterwards, since older matplotlib drops an entry that starts with an underscore.
    for text, name in zip(key.get_texts(), names, strict=True):
        text.set_text(name)


def key_to_shapes(axes: Axes, shapes: Sequence[Path], names: list[str], title: str = "") -> None:
    """Add a key to shapes of about radius 1."""
    style = {"mfc": "#DDDDDD", "mec": INK, "mew": 0.5, "ls": ""}
    # A marker is scaled to its extent, which would make all the shapes equally wide.
    across = 2 * _SHAPE_RADIUS * rcParams["font.size"]
    marks = [Line2D([], [], marker=s, ms=across * np.abs(s.vertices).max()) for s in shapes]
    for mark in marks:
        mark.set(**style)
    add_key(axes, marks, names, title)


def key_to_sides(axes: Axes, shapes: Sequence[Path]) -> None:
    """Add a key to the two shapes of a bipartite network's sides."""
    key_to_shapes(axes, shapes[:2], ["first side", "second side"])


def key_to_communities(axes: Axes, count: int) -> list[str]:
    """Add a key to the colours of the largest communities, and return notes for the caption."""
    shown = range(min(count, _MOST_COMMUNITIES))
    add_key(axes, [Patch(facecolor=colour(n)) for n in shown], list(map(str, shown)), "Community")
    return [f"The key has the {len(shown)} largest of {count:,} communities."] * (
        len(shown) < count
    )
