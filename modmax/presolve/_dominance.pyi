import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Ints
from ..problem.objective import Objective

class Round:
    def __init__(
        self,
        objective: Objective,
        error: Floats,
        movable: NDArray[np.uint8],
        step: float,
    ) -> None: ...
    def joins(self, effort: float) -> Ints: ...

def follow_joins(objective: Objective, joins: Ints, labels: Ints) -> Ints: ...
