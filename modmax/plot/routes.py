"""Lines that bend around the discs between their ends, where a straight one would seem to stop.

Points are complex numbers, and a line is a cubic Bézier curve: a row of four control points.
"""

from itertools import product

import numpy as np
from matplotlib.path import Path
from numpy.typing import NDArray

from ..base.arrays import Flags, Floats, Ints

Points = NDArray[np.complex128]

_STEPS = 6  # sizes of bend to each side; with more, hardly any further line finds a way
_ACROSS = np.linspace(-1, 1, 9)  # where a line is tested across the width of a disc


def route(
    centres: Floats, reach: Floats, one: Ints, other: Ints, most_bend: float
) -> tuple[Points, Flags]:
    """The straightest curve for each pair that stays `reach` from the centre of every third disc.

    Also tells which pairs have one; the others get a straight line. `most_bend` limits how far
    the inner control points stray from the straight line, as a share of its length.
    """
    points = centres[:, 0] + 1j * centres[:, 1]
    steps = np.linspace(-most_bend, most_bend, 2 * _STEPS + 1)
    # By bending energy, so that an arc comes before an S of the same height.
    bends = np.array(
        sorted(product(steps, steps), key=lambda b: b[0] ** 2 + b[1] ** 2 - b[0] * b[1])
    )
    chosen, clear = np.zeros((len(one), 2)), np.ones(len(one), bool)
    for pair, (start, end) in enumerate(zip(one, other, strict=True)):
        # Seen from the line, which then runs from 0 to 1 along the real axis.
        span = points[end] - points[start]
        seen, radius = (points - points[start]) / span, reach / abs(span)
        near = (abs(seen.real - 0.5) < 0.5 + radius) & (abs(seen.imag) < most_bend + radius)
        near[[start, end]] = False
        if not _passing(bends[:1], seen[near], radius[near])[0]:
            passing = _passing(bends, seen[near], radius[near])
            chosen[pair], clear[pair] = bends[passing.argmax()], passing.any()
    controls = np.linspace(0, 1, 4) + 1j * np.pad(chosen, ((0, 0), (1, 1)))
    return points[one, None] + controls * (points[other] - points[one])[:, None], clear


def as_path(curve: Points) -> Path:
    """A curve as matplotlib draws it."""
    return Path(np.column_stack([curve.real, curve.imag]), [Path.MOVETO, *[Path.CURVE4] * 3])


def _passing(bends: Floats, centres: Points, radii: Floats) -> Flags:
    """Which bends of the line from 0 to 1 touch none of the discs."""
    x = np.clip(centres.real[:, None] + radii[:, None] * _ACROSS, 0, 1)
    room = radii[:, None] ** 2 - (x - centres.real[:, None]) ** 2
    inside = room > 0
    x, middle = x[inside], np.broadcast_to(centres.imag[:, None], inside.shape)[inside]
    y = bends[:, :1] * (3 * x * (1 - x) ** 2) + bends[:, 1:] * (3 * x**2 * (1 - x))
    return np.asarray(((y - middle) ** 2 >= room[inside]).all(axis=1))
