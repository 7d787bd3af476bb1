import numpy as np
from numpy.typing import NDArray

from ..model.arrays import Floats, Singles
from ..model.objective import Objective

def mix(objective: Objective, vectors: Singles, sweeps: int, overshoot: float) -> float:
    """Turn each vector, in place, towards the cost-weighted sum of the others and a little past it.

    Returns what the last sweep would have gained without overshooting.
    """

def weights_times(objective: Objective, vectors: Floats) -> Floats:
    """The sparse matrix of weights times a dense one."""

def split_gains(objective: Objective, sides: NDArray[np.uint8]) -> Floats:
    """The modularity gained by splitting the nodes as each column of zeros and ones does."""
