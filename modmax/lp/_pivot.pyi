from collections.abc import Callable

from ..base.arrays import Floats, Ints

def list_balls(
    start: Ints, neighbour: Ints, length: Floats, limit: int, interrupted: Callable[[], bool] = ...
) -> tuple[Ints, Ints, Floats] | None:
    """Each node's ball as compressed rows, nearest first.

    None if they seem to hold more than `limit` entries in all, or if interrupted.
    """

def round_listed(first: Ints, node: Ints, distance: Floats, prefer: int, seed: int) -> Ints:
    """One rounding. Centres are random (0), or give the largest (1) or least (−1) community."""

def round_searching(start: Ints, neighbour: Ints, length: Floats, seed: int) -> Ints:
    """One rounding with random centres, in which paths run only through the remaining nodes."""
