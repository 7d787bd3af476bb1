"""The average of the flows that were routed, and the bound that it proves.

The bound is right if this average sends no pair more than its demand. That rests on the weights
here, on the shares in `FlowNetwork`, and on the kernel adding all that it sends to the loads.
"""

import sys

import numpy as np

from ..base.arrays import Floats
from ..problem.objective import Objective
from .settings import FlowSettings


class AverageFlow:
    """For each block of visits, a weighted mean of the flows of its passes so far.

    A block's mean is scaled down by the weight of a new pass before that pass adds to it. The
    weights of a visit thus never sum to more than 1, however much of the block has been done.
    """

    def __init__(
        self, objective: Objective, capacity: Floats, blocks: int, settings: FlowSettings
    ) -> None:
        self._constant, self._capacity, self._recency = (
            objective.constant,
            capacity,
            settings.recency,
        )
        self._load, self._routed = np.zeros((blocks, len(capacity))), np.zeros(blocks)
        self._demand = objective.null.magnitude
        # No term goes through more sums than there are nodes, edges, blocks and visits.
        self._roundings = objective.size + len(capacity) + settings.blocks
        self._weight = 1.0  # of the current pass
        self.blocks_done = self.block = 0

    def add(self, visits: int, routed: float, load: Floats) -> None:
        """Enter the flow of so many visits of the current block."""
        self._load[self.block] += self._weight * load
        self._routed[self.block] += self._weight * routed
        self._roundings += visits

    def next_block(self) -> None:
        """Make room in the next block's mean for another pass."""
        self.blocks_done += 1
        passes, self.block = divmod(self.blocks_done, len(self._routed))
        self._weight = self._recency / (passes + self._recency)
        self._load[self.block] *= 1 - self._weight
        self._routed[self.block] *= 1 - self._weight

    def bound(self) -> float:
        """The bound, with a margin for rounding. All sums are of terms of one sign."""
        used = float(np.maximum(self._load.sum(axis=0), self._capacity).sum())
        error = 4 * self._roundings * sys.float_info.epsilon
        margin = error * (abs(self._constant) + used + self._demand)
        return self._constant + used - float(self._routed.sum()) + margin
