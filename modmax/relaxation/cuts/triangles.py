"""Triangle inequalities, y_uv + y_vw − y_uw ≤ 1. A certificate lists them as the smallest stars.

Only those are needed that have a leg, a pair that can gain, as one of their first two terms.
Among ordered layers that is not so, since a path of legs may leave a window and come back.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from ...base.arrays import Flags, Ints
from ...running.work import support_work
from ._triangles import violated_triangles
from .family import Cuts, ExactSeparator, Found, Fractional, Shape
from .stars import Stars

_SHAPE = Shape("star", 3, 1)


class Triangles(ExactSeparator):
    """For each pair, the most violated triangle in which it is the third side."""

    kinds = ()
    inequality = staticmethod(Stars.inequality)

    def __init__(self) -> None:
        self._anchors = 0.0  # their number

    def tasks(self, solution: Fractional, rng: Generator) -> Iterator[Callable[[], Found]]:
        """One search for each run of nodes, which starts anywhere in it, since it may end early."""
        least, draw = self.least(solution), rng.random()
        # Each pair is seen from both ends. Beside stars, the view from one of them is enough.
        direction = 0 if solution.converging else 1 if draw * 1024 % 2 < 1 else -1
        size, pieces, anchor = len(solution.order), solution.pieces, self._next_anchors(solution)
        legs_only = solution.windows.count == 1 or self.worst > solution.settings.coarsest
        for piece in range(pieces):
            run = solution.order[size * piece // pieces : size * (piece + 1) // pieces]
            first = int(draw * len(run))
            sources = np.concatenate([run[first:], run[:first]])
            yield partial(_search, solution, sources, anchor, legs_only, least, direction)

    def _next_anchors(self, solution: Fractional) -> Flags:
        """The strongest nodes, and more of them in each round.

        Most pairs are of two weak nodes, and cost next to nothing. Leaving them for later keeps the
        first rounds short, and leaving them out lets a large network fit.
        """
        settings, size = solution.settings, len(solution.order)
        anchor = np.ones(size, bool)
        windows = solution.windows
        joined = windows.joined_pairs(solution.guess) / windows.count
        if solution.converging or joined <= settings.joined_pairs:
            return anchor
        if solution.pairs < settings.anchored_pairs:
            self._anchors = min(self._anchors * settings.anchor_growth, size)
        self._anchors = max(self._anchors, settings.first_pairs / windows.width, 1)
        anchor[np.argsort(-solution.scale, kind="stable")[int(self._anchors) :]] = False
        return anchor


def _search(
    solution: Fractional,
    sources: Ints,
    anchor: Flags,
    legs_only: bool,
    least: float,
    direction: int,
) -> Found:
    limit = solution.settings.new_entries // (3 * solution.pieces)
    nodes, worst, scanned = violated_triangles(
        solution.support, sources, anchor, solution.windows, legs_only, least, limit, direction
    )
    return Found(Cuts.alike(_SHAPE, nodes), support_work(scanned), np.array([worst]))
