"""Shapes for known groups, which stay distinct when small. None is a near copy of another."""

from functools import cache

import numpy as np
from matplotlib.path import Path

from ..base.arrays import Floats


def _arc(start: float, end: float, radius: float = 1) -> Floats:
    angles = np.radians(np.linspace(start, end, 40))
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles)])


def _polygon(*outlines: Floats | list[tuple[float, float]]) -> Path:
    closed = (Path(np.vstack([outline, outline[:1]]), closed=True) for outline in outlines)
    return Path.make_compound_path(*closed)


def _star(radii: list[float], points: int, turn: float = 90) -> Path:
    angles = np.radians(turn) + np.linspace(0, 2 * np.pi, points * len(radii), endpoint=False)
    reach = np.tile(radii, points)
    return _polygon(np.column_stack([reach * np.cos(angles), reach * np.sin(angles)]))


def _cross(arms: int, turn: float) -> Path:
    half, length = 0.32, 1.15
    arm = (
        np.array([half / np.tan(np.pi / arms), length, length]) + 1j * np.array([-1, -1, 1]) * half
    )
    turns = np.exp(1j * (np.radians(turn) + 2 * np.pi * np.arange(arms) / arms))
    corners = np.outer(turns, arm).ravel()
    return _polygon(np.column_stack([corners.real, corners.imag]))


@cache
def half_ring(side: int, square: bool) -> Path:
    """The left (-1) or right (1) half of a ring around the circle or the square."""
    half = 0.87 * np.array([(0, -1), (1, -1), (1, 1), (0, 1)]) if square else _arc(-90, 90)
    return _polygon(np.vstack([1.3 * half, 0.88 * half[::-1]]) * (side, 1))


# Each is about as large to the eye as the first, a circle of radius 1.
SHAPES = (
    Path.unit_circle(),
    _star([1.22], 4, turn=45),  # square
    _star([1.3], 3),  # triangle
    _polygon([(0, 1.3), (-0.85, 0), (0, -1.3), (0.85, 0)]),  # diamond
    _cross(4, turn=0),  # plus
    _star([1.3, 0.55], 5),
    _polygon(_arc(0, 360), _arc(360, 0, 0.5)),  # ring
    _star([1.3], 3, turn=270),  # triangle on its tip
    _polygon([(-0.8, 1), (-0.15, 0), (-0.8, -1), (0.8, -1), (0.15, 0), (0.8, 1)]),  # hourglass
    _polygon([(-1.2, 0.42), (-1.2, -0.42), (1.2, -0.42), (1.2, 0.42)]),  # bar
    _polygon(np.vstack([_arc(50, 310, 1.1), _arc(275, 85, 0.845) + np.array([0.63, 0])])),  # moon
    _cross(3, turn=270),  # Y
    Path.circle(radius=0.5),  # for all further groups
)
ROOMY = 4  # the first so many have room for a name
