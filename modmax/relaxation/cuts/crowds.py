"""With few communities, some pairs among many nodes are together (Chopra and Rao's cliques)."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations

from numpy.random import Generator

from ...base.arrays import kernel_seed
from ...running.work import support_work
from ._constraints import loose_sets
from .family import Counts, Cuts, ExactSeparator, Found, Fractional, Inequality, Shape


class Crowds(ExactSeparator):
    """Sets of one node more than there may be communities, and of twice as many."""

    kinds = ("crowd",)

    @staticmethod
    def inequality(shape: Shape, counts: Counts) -> Inequality:
        """−y(nodes) ≤ −(the pairs that the evenest spread joins)."""
        pairs = list(combinations(range(shape.size), 2))
        return Inequality([], pairs, -_fewest_pairs(shape.size, counts.most))

    def tasks(self, solution: Fractional, rng: Generator) -> Iterator[Callable[[], Found]]:
        """One search for each size of set."""
        nodes, most = solution.instance.size, solution.instance.most
        if solution.instance.needs_all_pairs and most < nodes:
            least = self.least(solution)
            for size in sorted({most + 1, min(2 * most + 1, nodes)}):
                yield partial(_search, solution, size, least, kernel_seed(rng))


def _search(solution: Fractional, size: int, least: float, seed: int) -> Found:
    nodes = solution.instance.size
    tries = min(2 * nodes, solution.settings.new_entries // size**2 // 10 + 1)
    sets, joined = loose_sets(solution.support, size, tries, seed)
    excess = _fewest_pairs(size, solution.instance.most) - joined
    cuts = Cuts.alike(Shape("crowd", size), sets[excess > least])
    return Found(cuts, support_work(tries * size * nodes), excess[excess > least])


def _fewest_pairs(size: int, communities: int) -> int:
    each, fuller = divmod(size, communities)
    return communities * each * (each - 1) // 2 + fuller * each
