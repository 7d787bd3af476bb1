from collections.abc import Iterator, Sequence

from ..base.arrays import Floats, Ints, Positions
from ._pairs import PairIndex
from .cuts.family import Cuts, Shape

class Batch:
    """Cuts that are ready to be dealt out. Making it asks the index for their pairs.

    A `table` is a `ShapeTable` of the cuts' shapes.
    """

    shapes: tuple[Shape, ...]
    shape: Ints
    nodes: Ints
    multipliers: Floats
    def __init__(self, cuts: Cuts, table: object, index: PairIndex, scale: Floats) -> None: ...
    def loads(self, table: object, size: int) -> Positions:
        """Two rows: the cuts to be kept, and their entries, by the position of the weakest node."""

class Lane(Batch):
    """The distinct cuts, at `most` so many, whose weakest nodes lie from `low` to below `high`.

    It takes a new batch's cuts, and those of an earlier lane whose multipliers are above zero.
    """

    cuts: int
    copies: int  # of pairs
    entries: int
    new_entries: int  # of the cuts whose multipliers were zero
    def __init__(
        self,
        batches: Sequence[Batch],
        table: object,
        index: PairIndex,
        low: int,
        high: int,
        most: int,
    ) -> None: ...
    def inequalities(self) -> Iterator[tuple[list[int], list[int], int]]:
        """The slots with a plus sign, those with a minus sign, and the limit of each cut."""

def lane_charges(lane: Lane, multipliers: Floats) -> tuple[Floats, float, float]:
    """Rᵀλ on the lane's copies of pairs, λ·b, and the sum of the magnitudes of all terms."""

def reduce_costs(
    lanes: Sequence[Lane],
    charges: Sequence[Floats],
    cost: Floats,
    reduced: Floats,
    first: int,
    last: int,
) -> None:
    """Set `reduced` to the cost less the lanes' charges, from the slot `first` to below `last`."""
