"""Limits on size: least ≤ s_u + Σ s_v·y_uv ≤ largest, where node v stands for s_v of the network's.

A row lists its centre u, and then each v as many times as its coefficient.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from ...problem.sizes import Sizes
from ...running.work import support_work
from ._sizes import community_sizes, fellows
from .family import Counts, Cuts, ExactSeparator, Found, Fractional, Inequality, Shape

_FEW_NODES = 300  # up to here a row lists all nodes, and so need not be found again as y moves
_ROW_ARCS = 10_000  # Python's overhead for one row, in arcs of the support


class SizeRows(ExactSeparator):
    """The row of each node whose community is too large or too small."""

    kinds = ("max-size", "min-size")

    @staticmethod
    def inequality(shape: Shape, counts: Counts) -> Inequality:
        """The first node is the centre, and `centres` its size."""
        spokes = [(0, other) for other in range(1, shape.size)]
        if shape.kind == "max-size":
            return Inequality(spokes, [], counts.largest - shape.centres)
        return Inequality([], spokes, shape.centres - counts.least)

    def tasks(self, solution: Fractional, rng: Generator) -> Iterator[Callable[[], Found]]:
        """One search, if there are limits."""
        if sizes := solution.instance.sizes:
            yield partial(_search, solution, sizes, self.least(solution))


def _search(solution: Fractional, sizes: Sizes, least: float) -> Found:
    size = community_sizes(solution.support, sizes.of)
    excess = size - sizes.largest
    if solution.instance.needs_all_pairs:
        excess = np.maximum(excess, sizes.least - size)
    violated, every = np.flatnonzero(excess > least), np.arange(len(size), dtype=np.int32)
    shapes: dict[Shape, int] = {}
    numbers, rows, entries = [], [every[:0]], 0
    for u in violated[np.argsort(-excess[violated], kind="stable")].tolist():
        large = size[u] > sizes.largest
        short = large and len(size) > _FEW_NODES
        others = np.sort(fellows(solution.support, u)) if short else every[every != u]
        rows.append(row := np.append(np.int32(u), others.repeat(sizes.of[others])))
        shape = Shape("max-size" if large else "min-size", len(row), int(sizes.of[u]))
        numbers.append(shapes.setdefault(shape, len(shapes)))
        if (entries := entries + len(row)) > solution.settings.new_entries:
            break
    number = np.array(numbers, np.int32)
    cuts = Cuts(tuple(shapes), number, np.concatenate(rows), np.zeros(len(number)))
    work = support_work(solution.support.arcs + entries + _ROW_ARCS * len(number))
    return Found(cuts, work, excess[violated])
