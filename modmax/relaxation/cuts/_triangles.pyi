from ...base.arrays import Flags, Ints
from ...problem.span import Windows
from ._support import Support

def violated_triangles(
    support: Support,
    sources: Ints,
    anchor: Flags,
    windows: Windows,
    legs_only: bool,
    least: float,
    limit: int,
    direction: int,
) -> tuple[Ints, float, int]:
    """About `limit` rows (v, u, w) at most, the worst violation, and the pairs looked at.

    u is a source, uv a leg if `legs_only`, and w an anchor that shares a window with u. If u is an
    anchor too, a `direction` of 1 keeps only w > u, and one of −1 only w < u.
    """
