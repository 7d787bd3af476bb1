"""What the two pictures of a network share: their frame, and the key to the known groups."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from ..base.arrays import Floats, Ints
from .canvas import POINTS_PER_INCH, WIDTH, legible


def frame(axes: Axes, centres: Floats, radii: Floats, most: float) -> float:
    """Fit discs in the axes, and give the scale in points to a unit, which is at most `most`."""
    low, high = (centres - radii[:, None]).min(axis=0), (centres + radii[:, None]).max(axis=0)
    scale = min(WIDTH * POINTS_PER_INCH / float((high - low).max()), most)
    width, height = (high - low) * scale / POINTS_PER_INCH / WIDTH
    axes.set_position((0, 0, width, height))
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.set_axis_off()
    return scale


def widen(axes: Axes, box: Bbox) -> None:
    """Let the axes hold a box as well, at the same scale."""
    view, place = axes.viewLim.frozen(), axes.get_position()
    wider = Bbox.union([view, box])
    width, height = np.multiply(place.size, wider.size) / view.size
    axes.set_position((0, 0, width, height))
    axes.set(xlim=wider.intervalx, ylim=wider.intervaly)


def known_groups(truth: list[str], most: int) -> tuple[Ints, list[str]]:
    """Each node's group, and their names. The smallest are pooled, to leave at most `most`."""
    ranked = [name for name, _ in Counter(truth).most_common()]
    named = ranked if len(ranked) <= most else ranked[: most - 1]
    named.sort(key=lambda name: (len(name) if name.isdecimal() else 0, name))
    number = {name: index for index, name in enumerate(named)}
    others = [f"{len(ranked) - len(named)} others"] if len(named) < len(ranked) else []
    groups = np.array([number.get(name, len(named)) for name in truth], np.int32)
    return groups, [*map(legible, named), *others]


def add_key(axes: Axes, handles: Sequence[Artist], names: list[str]) -> None:
    """Put the key to the known groups beside the picture."""
    beside: dict[str, Any] = {"loc": "center left", "bbox_to_anchor": (1.03, 0.5)}
    key = axes.legend(handles, [""] * len(names), title="Known group", labelspacing=0.8, **beside)
    # Set afterwards, since older matplotlib drops an entry that starts with an underscore.
    for text, name in zip(key.get_texts(), names, strict=True):
        text.set_text(name)
