from collections.abc import Iterator

from ..model.arrays import Floats, Ints

class CutPool:
    """Rows on `size` nodes in `fewest` to `most` communities, and the pairs that they name.

    A row is a star with 1 or more centres, a crowd (0 centres) or a forest (−1).
    """

    pairs: int
    rows: int
    entries: int
    def __init__(self, size: int, fewest: int, most: int) -> None: ...
    def slots(self, one: Ints, other: Ints) -> Ints:
        """The position of each pair. New pairs are added."""

    def pair_ends(self, first: int) -> tuple[Ints, Ints]:
        """The lower and higher ends of the pairs from position `first` on."""

    def extend(self, centres: Ints, sizes: Ints, nodes: Ints, multipliers: Floats) -> None:
        """Add the rows that are not there yet."""

    def shapes(self) -> tuple[Ints, Ints, Ints]:
        """The centres and size of each row, and all their nodes."""

    def multipliers(self) -> Floats:
        """A copy of the rows' multipliers."""

    def assign(self, multipliers: Floats) -> None:
        """Replace the multipliers."""

    def inequalities(self) -> Iterator[tuple[list[int], list[int], float]]:
        """Each row as the pairs that it adds, the pairs that it subtracts, and its limit."""

    def drop_idle(self, region: Ints) -> None:
        """Remove the rows whose multiplier is 0. Their pairs stay.

        The rest are sorted by the region of their middle node, and then by shape.
        """
