from collections.abc import Sequence
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cut_set import Lane
from .variables import Variables

class Phase(IntEnum):
    """A stage of the work, whose tasks can run side by side."""

    BEGIN = 0  # take y and the reduced costs from the variables
    PREPARE = 1  # give each copy its share, and each cut its step size
    SWEEP = 2
    MERGE = 3  # which ends a proximal step
    READ_MULTIPLIERS = 4  # into the lanes
    READ_SOLUTION = 5  # into the variables

class Ascent:
    """The state of one round's steps.

    `step_size` is a factor on those of the pairs, and `memory` is that of the running mean of y.
    `pinned` is the step size of a cut whose pairs are all fixed.
    """

    point: NDArray[np.floating[Any]]  # y before it is clipped to [0, 1]
    centre: NDArray[np.floating[Any]]  # of the proximal step
    def __init__(
        self,
        lanes: Sequence[Lane],
        variables: Variables,
        *,
        precision: type[np.float32] | type[np.float64],
        step_size: float,
        memory: float,
        pinned: float,
    ) -> None: ...
    def plan(self, phases: Sequence[Phase]) -> None:
        """Set what `work` does next."""

    def work(self) -> None:
        """Take tasks of the plan until none is left. Any number of threads may, to one effect."""
