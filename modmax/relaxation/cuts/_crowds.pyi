from ...base.arrays import Floats, Ints
from ._support import Support

def loose_sets(support: Support, size: int, tries: int, seed: int, /) -> tuple[Ints, Floats]:
    """A set of nodes for each try, and the sum of y within each."""
