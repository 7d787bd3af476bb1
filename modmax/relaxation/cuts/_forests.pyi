from ...base.arrays import Ints
from ._support import Support

def heavy_forest(support: Support, noise: float, seed: int, /) -> tuple[Ints, float]:
    """The two ends of each of the forest's pairs in turn, and the sum of y over them."""
