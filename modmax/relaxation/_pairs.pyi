from ..base.arrays import Floats, Ints, Positions
from ..problem.objective import Objective

class PairIndex:
    """A set of pairs of nodes. A pair's slot is its rank, with the nodes taken in `order`."""

    size: int  # the number of nodes
    count: int  # and of pairs
    def __init__(self, order: Ints) -> None: ...
    def request(self, one: Ints, other: Ints) -> None:
        """Ask for pairs to be in the next `grown` index. Threads may ask side by side."""

    def grown(self) -> PairIndex:
        """The index of all pairs that have been asked for."""

    def slots(self, one: Ints, other: Ints) -> Positions:
        """The slot of each pair, which must be in the set."""

    def slots_among(self, nodes: Ints) -> Positions:
        """The slots of all pairs among some nodes, by rows of the lower triangle."""

    def ends(self) -> Ints:
        """Two rows, with the ends of the pair in each slot."""

    def split(self, pieces: int) -> list[int]:
        """Positions in `order`, from 0 to its end, between which lie about equally many pairs."""

def carry_over(
    earlier: object,
    later: object,
    objective: Objective,
    scale: Floats,
    guess: Ints,
    first: int,
    last: int,
) -> None:
    """Fill the `later` variables of the positions `first` to `last`, for `Variables.grown`."""
