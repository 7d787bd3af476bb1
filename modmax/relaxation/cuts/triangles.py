"""Triangle inequalities, y_uv + y_vw − y_uw ≤ 1. A certificate lists them as the smallest stars.

Only those are needed that have a leg, a pair that can gain, as one of their first two terms.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from ...model.arrays import Ints
from ...running.work import support_work
from ._triangles import violated_triangles
from .family import Cuts, ExactSeparator, Found, Fractional, Shape
from .stars import Stars

_SHAPE = Shape("star", 3, 1)


class Triangles(ExactSeparator):
    """For each pair, the most violated triangle in which it is the third side."""

    kinds = ()
    inequality = staticmethod(Stars.inequality)

    def tasks(self, solution: Fractional, rng: Generator) -> Iterator[Callable[[], Found]]:
        """One search for each run of nodes, which starts anywhere in it, since it may end early."""
        least, draw = self.least(solution), rng.random()
        # Each pair is seen from both ends. Beside stars, the view from one of them is enough.
        direction = 0 if solution.converging else 1 if draw * 1024 % 2 < 1 else -1
        size, pieces = len(solution.order), solution.pieces
        for piece in range(pieces):
            run = solution.order[size * piece // pieces : size * (piece + 1) // pieces]
            first = int(draw * len(run))
            sources = np.concatenate([run[first:], run[:first]])
            yield partial(_search, solution, sources, least, direction)


def _search(solution: Fractional, sources: Ints, least: float, direction: int) -> Found:
    limit = solution.settings.new_entries // (3 * solution.pieces)
    nodes, worst, scanned = violated_triangles(solution.support, sources, least, limit, direction)
    return Found(Cuts.alike(_SHAPE, nodes), support_work(scanned), np.array([worst]))
