from ...base.arrays import Flags, Ints
from ._support import Support

def violated_triangles(
    support: Support, sources: Ints, anchor: Flags, least: float, limit: int, direction: int
) -> tuple[Ints, float, int]:
    """About `limit` rows (v, u, w) at most, the worst violation, and the pairs looked at.

    u is a source, uv a leg and w an anchor. If u is an anchor too, a `direction` of 1 keeps only
    w > u, and one of −1 only w < u.
    """
