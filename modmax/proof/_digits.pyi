import numpy as np
from numpy.typing import NDArray

def json_list(numbers: NDArray[np.int64]) -> bytes:
    """The JSON array of the numbers."""
