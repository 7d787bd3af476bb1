from ..base.arrays import Floats, Ints
from ..problem.objective import Objective

MOST_LABELS: int

def sweep(
    objective: Objective, scale: float, label: Ints, count: int, temperatures: Floats, seed: int
) -> None: ...
