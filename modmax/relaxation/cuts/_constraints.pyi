from ...base.arrays import Floats, Ints
from ._support import Support

def loose_sets(support: Support, size: int, tries: int, seed: int, /) -> tuple[Ints, Floats]:
    """A set of nodes for each try, and the sum of y within each."""

def heavy_forest(support: Support, noise: float, seed: int, /) -> tuple[Ints, float]:
    """The two ends of each of the forest's pairs in turn, and the sum of y over them."""

def community_sizes(support: Support, size: Ints, /) -> Floats:
    """For each node u, size[u] + Σ size[v]·y_uv."""

def fellows(support: Support, u: int, /) -> Ints:
    """The nodes v with y_uv above zero."""

def tight_sets(
    support: Support, limit: Floats, tries: int, seed: int, /
) -> tuple[Ints, Ints, Floats]:
    """Grow a set greedily from each of so many nodes, where k nodes may have `limit[k]` pairs.

    Gives the nodes in the order of growth, the size at which the excess for each node was largest,
    and that excess. Both are 0 if there was none.
    """
