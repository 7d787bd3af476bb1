from ..model.arrays import Floats
from ._cut_pool import CutPool

def set_strides(cut_pool: CutPool, pairs: Floats, pinned: float) -> None:
    """Work out how far each multiplier moves, from the steps in the second column of `pairs`.

    A row none of whose pairs can move gets the stride `pinned`.
    """

def ascend(cut_pool: CutPool, pairs: Floats, together: Floats, steps: int, sweeps: int) -> None:
    """Take proximal steps from y = `together`, each solved by so many sweeps over the rows.

    `pairs` holds y + step·(reduced cost) and the step. It, y and the multipliers change in place.
    """

def charge(cut_pool: CutPool, multipliers: Floats, costs: Floats) -> tuple[float, float]:
    """Subtract Rᵀλ from the costs. Returns λ·b, and the sum of the magnitudes subtracted."""
