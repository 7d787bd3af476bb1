from ...base.arrays import Floats, Ints
from ._support import Support

def community_sizes(support: Support, size: Ints, /) -> Floats:
    """For each node u, size[u] + Σ size[v]·y_uv."""

def fellows(support: Support, u: int, /) -> Ints:
    """The nodes v with y_uv above zero."""
