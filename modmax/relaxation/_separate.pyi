import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Floats, Ints
from ._cut_pool import CutPool

class Support:
    """The graph of the pairs whose y is above `least`. Its searches add rows to the cut_pool."""

    worst: float  # the largest violation found
    work: int
    def __init__(
        self, cut_pool: CutPool, together: Floats, leg: NDArray[np.uint8], least: float, seed: int
    ) -> None: ...
    def triangles(self, order: Ints, least: float, limit: int, sparing: bool) -> int:
        """For each end of each pair, add the most violated triangle that starts there along a leg.

        The ends are taken in `order`. If `sparing`, only the lower ends or only the higher ends,
        at random.
        """

    def crowds(self, size: int, tries: int, least: float) -> int:
        """Add sets of `size` nodes, grown greedily, among which too few pairs are together."""

    def forest(self, noise: float, least: float) -> int:
        """Add the heaviest spanning forest, under noisy weights, if too much of it is together."""

    def pivot(self) -> Ints:
        """A partition in which random centres take the nodes that are mostly with them."""
