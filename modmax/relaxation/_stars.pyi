from ..model.arrays import Floats, Ints
from ._separate import Support

class StarSearch:
    """Local search for violated stars of at most `widest` nodes.

    A star's merit is its violation over its nodes' `burden`. To be in one, a node must add `rate`
    times its burden to the violation.
    """

    work: int
    def __init__(
        self, support: Support, burden: Floats, rate: float, widest: int, seed: int
    ) -> None: ...
    def search(self, seeds: Ints, region: Ints, kicks: int, least: float) -> tuple[Ints, Floats]:
        """Climb from these rows, each near the region of its first node.

        Returns the stars, as (centres, size, nodes…), and their merits.
        """

    def adopt(self, stars: Ints) -> None:
        """Add stars to the cut_pool."""
