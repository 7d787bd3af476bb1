import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Singles
from ..problem.objective import Objective

def mix(objective: Objective, vectors: Singles, sweeps: int, beyond: float) -> float:
    """Turn each vector, in place, towards the cost-weighted sum of the others, and `beyond` it.

    Returns what the last sweep would have gained without that over-relaxation.
    """

def weights_times(objective: Objective, vectors: Floats) -> Floats:
    """The sparse matrix of weights times a dense one."""

def split_gains(objective: Objective, sides: NDArray[np.uint8]) -> Floats:
    """The score gained by splitting the nodes as each column of zeros and ones does."""
