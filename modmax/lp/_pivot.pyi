from ..model.arrays import Floats, Ints

def list_balls(
    start: Ints, neighbour: Ints, length: Floats, limit: int
) -> tuple[Ints, Ints, Floats] | None:
    """Each node's ball as compressed rows, centre first, or None past `limit` entries in all."""

def carve_listed(first: Ints, node: Ints, distance: Floats, prefer: int, seed: int) -> Ints:
    """One rounding. Centres are random (0), or give the largest (1) or least (−1) community."""

def carve_searching(start: Ints, neighbour: Ints, length: Floats, seed: int) -> Ints:
    """One rounding with random centres, in which paths run only through the remaining nodes."""
