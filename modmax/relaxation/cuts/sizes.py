"""The cuts of limits on size."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations

import numpy as np
from numpy.random import Generator

from ...base.arrays import kernel_seed
from ...problem.sizes import Sizes
from ...running.work import support_work
from ._constraints import community_sizes, fellows, tight_sets
from .family import Counts, Cuts, ExactSeparator, Found, Fractional, Inequality, Separator, Shape

_FEW_NODES = 300  # up to here a row lists all nodes, and so need not be found again as y moves
_ROW_ARCS = 10_000  # Python's overhead for one row, in arcs of the support
_CLIQUE_LARGEST = 32  # above this largest size, cliques cost more in each sweep than they gain
_CLIQUE_EXCESS = 0.02  # in pairs for each of a clique's nodes; slighter ones are soon idle


class SizeRows(ExactSeparator):
    """least ≤ s_u + Σ s_v·y_uv ≤ largest, where node v stands for s_v of the network's.

    A row lists its centre u, and then each v as many times as its coefficient.
    """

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
            yield partial(_search_rows, solution, sizes, self.least(solution))


def _search_rows(solution: Fractional, sizes: Sizes, least: float) -> Found:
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


class SizeCliques(Separator):
    """Sørensen's cliques: a set that overfills one community has few pairs in the next."""

    kinds = ("clique",)

    @staticmethod
    def inequality(shape: Shape, counts: Counts) -> Inequality:
        """y(nodes) ≤ the pairs that full communities and one more join."""
        pairs = list(combinations(range(shape.size), 2))
        return Inequality(pairs, [], _most_pairs(shape.size, counts.largest))

    def tasks(self, solution: Fractional, rng: Generator) -> Iterator[Callable[[], Found]]:
        """One search, unless the largest size is so large that such cuts are too long."""
        sizes = solution.instance.sizes
        if sizes and sizes.largest <= min(solution.instance.size - 1, _CLIQUE_LARGEST):
            yield partial(_search_cliques, solution, sizes.largest, kernel_seed(rng))

    def learn(self, found: Sequence[Found]) -> None:
        """One search is like the next."""


def _search_cliques(solution: Fractional, largest: int, seed: int) -> Found:
    nodes = solution.instance.size
    width = min(3 * largest, nodes)
    limit = np.array([_most_pairs(size, largest) for size in range(width + 1)], float)
    tries = min(nodes, 1 + solution.entries // width**2)
    sets, size, merit = tight_sets(solution.support, limit, tries, seed)
    size[merit < _CLIQUE_EXCESS] = 0
    used, shape = np.unique(size[size > 0], return_inverse=True)
    shapes = tuple(Shape("clique", each) for each in used.tolist())
    listed = sets[np.arange(width) < size[:, None]]
    cuts = Cuts(shapes, shape.astype(np.int32), listed, np.zeros(len(shape)))
    return Found(cuts, support_work(2 * tries * width * nodes), merit)


def _most_pairs(size: int, largest: int) -> int:
    full, rest = divmod(size, largest)
    return (full * largest * (largest - 1) + rest * (rest - 1)) // 2
