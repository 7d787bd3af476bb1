from ...base.arrays import Ints
from ..variables import Variables

class Support:
    """For each node, the pairs on which y is above `least`. Every node must be filled in."""

    arcs: int  # twice the number of those pairs
    def __init__(self, variables: Variables, least: float) -> None: ...
    def fill(self, first: int, last: int) -> None:
        """List the pairs of the nodes at these positions of the index. Threads may, too."""

    def pivot(self, seed: int, /) -> Ints:
        """A partition near y: random pivots each take the nodes that are mostly with them."""
