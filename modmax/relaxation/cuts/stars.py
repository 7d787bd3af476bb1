"""Stars: the 2-partition inequalities y(S:T) − y(S) − y(T) ≤ |S| of Grötschel and Wakabayashi."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import combinations, pairwise

import numpy as np
from numpy.random import Generator

from ...base.arrays import Floats, Ints, kernel_seed
from ...running.work import star_search_work
from ...running.workers import side_by_side
from ._stars import MOST_NODES, Region, StarSearch, draw_seeds, surroundings
from .family import Counts, Cuts, Found, Fractional, Inequality, Separator, Shape

_SHAPES = tuple(
    Shape("star", size, centres)
    for size in range(3, MOST_NODES + 1)
    for centres in range(1, (size + 1) // 2)
)
_FIRST_SHAPE = np.searchsorted([shape.size for shape in _SHAPES], np.arange(MOST_NODES + 1))
_LARGEST_REGION = 8192  # nodes, whose matrix takes 134 MB
_NEAR = 0.05  # a node with less y than this to a centre is of no use as its leaf


class Stars(Separator):
    """A local search from the stars in use, which is where others are likely to be violated."""

    kinds = ("star",)

    def __init__(self) -> None:
        self._rounds = 0
        self._merit = 0.0  # of the median star last found: its violation over its nodes' weakness
        self._success, self._tries = 0.25, 1  # the share of tries that last found a violated star

    @staticmethod
    def inequality(shape: Shape, counts: Counts) -> Inequality:
        """The first `centres` nodes are S, and the rest are T."""
        pairs = list(combinations(range(shape.size), 2))
        across = [(a, b) for a, b in pairs if a < shape.centres <= b]
        within = [(a, b) for a, b in pairs if not a < shape.centres <= b]
        return Inequality(across, within, shape.centres)

    def tasks(self, solution: Fractional, rng: Generator) -> Iterator[Callable[[], Found]]:
        """Searches of the whole network if y is spread widely, else of one community each."""
        settings, size = solution.settings, solution.instance.size
        if size > settings.small_nodes and self._rounds > settings.thorough_after:
            settings = settings.thorough()
            solution = replace(solution, settings=settings)
        if solution.entries > settings.most_entries:
            return
        fewest, most = settings.seed_range
        each = min(max(settings.seeds * self._success, fewest), most)
        degree = len(solution.instance.objective.neighbour) / size
        density = min(max(degree / settings.sparse_degree, 1), settings.dense_seeds)
        grown = 1 + settings.seed_growth * (self._rounds - settings.seed_delay)
        more = max(density, min(size / settings.small_nodes, settings.large_seeds, grown))
        seeds = _seeds(solution.cuts, each * more * size, rng)
        if not len(seeds):
            return
        first, last = settings.star_sizes
        width = int(min(first + settings.widening * self._rounds, last))
        kicks = width - 2  # a wider star has more neighbours worth trying
        self._rounds, self._tries = self._rounds + 1, len(seeds) * kicks
        # A star through a light node takes only a small multiplier, and so gains little.
        weakness = solution.scale.mean() / solution.scale
        search = partial(_search, solution, weakness, self._merit * settings.penalty, width, kicks)
        dense = solution.support.arcs > settings.whole_density * size**2
        if size <= settings.whole_nodes or (dense and size <= _LARGEST_REGION):
            region = _region(solution, weakness, solution.order, solution.pieces)
            for share in np.array_split(seeds, solution.pieces) if solution.pieces > 1 else [seeds]:
                yield partial(search, share, region, kernel_seed(rng))
        else:
            home = solution.guess[seeds[:, 2]]
            order = np.argsort(home, kind="stable")
            for share in np.split(seeds[order], np.flatnonzero(np.diff(home[order])) + 1):
                yield partial(search, share, None, kernel_seed(rng))

    def learn(self, found: Sequence[Found]) -> None:
        """The tasks' measures are the merits of their stars."""
        if found:
            merits, middle = np.concatenate([each.measures for each in found]), 0.0
            if len(merits):
                middle = np.partition(merits, len(merits) // 2)[len(merits) // 2]
            self._merit, self._success = float(middle), len(merits) / self._tries


def _seeds(cuts: Sequence[Cuts], wanted: float, rng: Generator) -> Ints:
    """Stars drawn by the roots of their multipliers, which favours large ones but keeps variety."""
    total = sum(side_by_side([partial(_root_sum, each) for each in cuts]))
    if not total:
        return np.empty((0, 0), np.int32)
    spacing = total / min(wanted + 1, 4 * sum(len(each.shape) for each in cuts))
    draws = [partial(draw_seeds, c, _star_sizes(c.shapes), spacing, rng.random()) for c in cuts]
    return np.concatenate(side_by_side(draws))


def _root_sum(cuts: Cuts) -> float:
    return float(np.sqrt(cuts.multipliers).sum())


@lru_cache(16)
def _star_sizes(shapes: tuple[Shape, ...]) -> Ints:
    """The centres and the size of each shape, with no centres for what is not a star."""
    return np.array([(s.centres * (s.kind == "star"), s.size) for s in shapes], np.int32)


def _region(solution: Fractional, weakness: Floats, members: Ints, pieces: int) -> Region:
    """The matrix of y among the strongest of some nodes, strongest first."""
    members = members[np.argsort(weakness[members], kind="stable")[:_LARGEST_REGION]]
    region = Region(solution.support, members)
    bounds = [len(members) * piece // pieces for piece in range(pieces + 1)]
    side_by_side([partial(region.fill, *rows) for rows in pairwise(bounds)])
    return region


def _search(
    solution: Fractional,
    weakness: Floats,
    penalty: float,
    width: int,
    kicks: int,
    seeds: Ints,
    region: Region | None,
    seed: int,
) -> Found:
    """Search from some seeds in a region or, without one, around the community that they are in."""
    settings = solution.settings
    if region is None:
        home = solution.guess[seeds[0, 2]]
        members = surroundings(solution.support, seeds, solution.guess, home, _NEAR)
        region = _region(solution, weakness, members, 1)
    search = StarSearch(region, weakness, penalty, width, seed)
    fullness = solution.entries / settings.most_entries
    least = settings.star_violation + settings.full_violation * fullness**2
    stars, merits = search.search(seeds, kicks, least, settings.reach)
    stars = stars[np.argsort(-merits)]
    centres, sizes, nodes = stars[:, 0], stars[:, 1], stars[:, 2:]
    shape = (_FIRST_SHAPE[sizes] + centres - 1).astype(np.int32)
    listed = nodes[np.arange(MOST_NODES) < sizes[:, None]]
    spent = star_search_work(search.moves, search.scanned)
    return Found(Cuts(_SHAPES, shape, listed, np.zeros(len(stars))), spent, merits)
