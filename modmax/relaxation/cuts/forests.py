"""With at least k communities, at most n − k pairs of a forest are together."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from ...base.arrays import kernel_seed
from ...running.work import support_work
from ._constraints import heavy_forest
from .family import Counts, Cuts, ExactSeparator, Found, Fractional, Inequality, Shape

_NOISES = 0, 0.1, 0.5  # on y: the heaviest forest, and two others that are unlike it


class Forests(ExactSeparator):
    """Spanning forests of the support."""

    kinds = ("forest",)

    @staticmethod
    def inequality(shape: Shape, counts: Counts) -> Inequality:
        """Σ y ≤ n − k, over the listed nodes taken two at a time."""
        pairs = [(first, first + 1) for first in range(0, shape.size, 2)]
        return Inequality(pairs, [], counts.nodes - counts.fewest)

    def tasks(self, solution: Fractional, rng: Generator) -> Iterator[Callable[[], Found]]:
        """One search for each forest."""
        if solution.instance.fewest > 1:
            least = self.least(solution)
            for noise in _NOISES:
                yield partial(_search, solution, noise, least, kernel_seed(rng))


def _search(solution: Fractional, noise: float, least: float, seed: int) -> Found:
    instance = solution.instance
    nodes, joined = heavy_forest(solution.support, noise, seed)
    excess = joined - (instance.size - instance.fewest)
    violated = excess > least and len(nodes) > 0
    cuts = Cuts.alike(Shape("forest", max(len(nodes), 2)), nodes if violated else nodes[:0])
    return Found(cuts, support_work(instance.size**2), np.array([excess * violated]))
