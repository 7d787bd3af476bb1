from ...model.arrays import Ints
from ._support import Support

def violated_triangles(
    support: Support, sources: Ints, least: float, limit: int, direction: int
) -> tuple[Ints, float, int]:
    """About `limit` rows (v, u, w) at most, the worst violation, and the pairs looked at.

    u is a source and uv a leg. A `direction` of 1 keeps only w > u, and one of −1 only w < u.
    """
