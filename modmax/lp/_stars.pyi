from ..model.arrays import Floats, Ints
from ._tableau import Tableau

class StarSearch:
    """Local search for violated stars of at most `widest` nodes.

    A star's merit is its violation over its nodes' `burden`. To be in one, a node must add `rate`
    times its burden to the violation.
    """

    def __init__(
        self,
        tableau: Tableau,
        together: Floats,
        burden: Floats,
        rate: float,
        widest: int,
        seed: int,
    ) -> None: ...
    def search(self, seeds: Ints, kicks: int, least: float) -> tuple[Ints, Floats]:
        """Climb from these rows, given in order. Returns (centres, size, nodes…) and the merits."""

    def adopt(self, rows: Ints, limit: int) -> int:
        """Add stars to the tableau until `limit` were new, and return how many were looked at."""
