from collections.abc import Sequence

from ..base.arrays import Floats
from ._cut_set import Lane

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
