# Stars are listed as rows: the number of centres, the size, and then the nodes, centres first.

from ...base.arrays import Flags, Floats, Ints
from ._support import Support
from .family import Cuts

MOST_NODES: int  # in a star

def draw_seeds(cuts: Cuts, shapes: Ints, spacing: float, offset: float) -> Ints:
    """The stars at even spaces along the roots of the multipliers.

    `shapes` has the centres and the size of each shape, and no centres for what is not a star.
    """

def undecided(support: Support, seeds: Ints, margin: float) -> Flags:
    """Whether each star's first node has a pair in it whose y is so far from both 0 and 1."""

def surroundings(support: Support, seeds: Ints, labels: Ints, home: int, near: float) -> Ints:
    """The nodes of the seeds, and those with more y than `near` to one that is labelled `home`."""

class Region:
    """The matrix of y among some nodes. Every row must be filled in."""

    def __init__(self, support: Support, members: Ints) -> None: ...
    def fill(self, first: int, last: int) -> int:
        """Fill some rows, and return the pairs looked at. Ranges may run in threads."""

class StarSearch:
    """A node joins a star only if it adds more violation than `rate` times its weakness."""

    moves: int  # the nodes that have joined
    scanned: int  # and the candidates that they were chosen from
    def __init__(
        self, region: Region, weakness: Floats, rate: float, widest: int, seed: int
    ) -> None: ...
    def search(self, seeds: Ints, kicks: int, least: float, reach: float) -> tuple[Ints, Floats]:
        """Stars violated by more than `least`, and each one's violation over its weakness."""
