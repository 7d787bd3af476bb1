from ..base.arrays import Floats, Ints, Singles
from ..problem.null import NullTerm
from .blocks import BlockAscent

RANK_STEP: int  # the vectors' length must be a multiple of this

def sweep(
    ascent: BlockAscent, by_block: Singles, by_factor: Singles, first: int, end: int
) -> tuple[Floats, Floats]:
    """Move a run of nodes along the gradient at `ahead`, and put their next `ahead` in `spare`.

    A node's gradient has its mass times its row of `by_block`, less its shares of `by_factor`.
    Returns the sums of the new `spare`: by block with the masses, and by factor of the null term.
    """

def factor_sums(term: NullTerm, vectors: Singles) -> Floats:
    """For each factor of the null term, the sum of the vectors times `right`."""

def cosines(vectors: Singles, one: Ints, other: Ints) -> Singles:
    """The inner product of each pair's vectors."""
