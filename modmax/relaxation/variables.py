"""The variables of the relaxation: one y for each pair that may matter.

A pair that no cut names and that cannot gain sits at y = 0, and needs none.
"""

from functools import partial
from itertools import pairwise

import numpy as np

from ..base.arrays import Bytes, Floats, Ints
from ..problem.objective import Objective
from ..running.workers import side_by_side
from ._pairs import PairIndex, carry_over


class Variables:
    """A column for each pair in `index`.

    `reduced` is the cost less what the cuts charge, `together` is y and `mean` its running mean.
    A fixed pair has a `step` of 0. A `leg` is a pair that something draws together.
    """

    def __init__(self, index: PairIndex) -> None:
        self.index = index
        self.table = np.empty((5, index.count + 1))  # the spare column gives each row an address
        self.leg = np.empty(index.count + 1, np.uint8)
        self.cost, self.step, self.reduced, self.together, self.mean = self.table[:, :-1]

    def __getstate__(self) -> tuple[PairIndex, Floats, Bytes]:
        return self.index, self.table, self.leg

    def __setstate__(self, state: tuple[PairIndex, Floats, Bytes]) -> None:
        Variables.__init__(self, state[0])  # the columns must again be views of the table
        self.table[:], self.leg[:] = state[1:]

    def grown(self, objective: Objective, scale: Floats, guess: Ints, pieces: int) -> "Variables":
        """These, and the pairs that the index has since been asked for.

        Those start as they are in the partition `guess`, and with the costs of pairs without edges.
        """
        index = self.index.grown()
        if index.count == self.index.count:
            return self
        later = Variables(index)
        carry = partial(carry_over, self, later, objective, scale, guess)
        side_by_side([partial(carry, *rows) for rows in pairwise(index.split(pieces))])
        return later
