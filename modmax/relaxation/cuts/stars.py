"""Stars: the 2-partition inequalities y(S:T) − y(S) − y(T) ≤ |S| of Grötschel and Wakabayashi."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import combinations, pairwise

import numpy as np
from numpy.random import Generator

from ...base.arrays import Floats, Ints, kernel_seed
from ...running.work import star_search_work
from ...running.workers import side_by_side
from ._stars import MOST_NODES, Region, StarSearch, draw_seeds, surroundings, undecided
from .family import Counts, Cuts, Found, Fractional, Inequality, Separator, Shape

_SHAPES = tuple(
    Shape("star", size, centres)
    for size in range(3, MOST_NODES + 1)
    for centres in range(1, (size + 1) // 2)
)
_FIRST_SHAPE = np.searchsorted([shape.size for shape in _SHAPES], np.arange(MOST_NODES + 1))
_LARGEST_REGION = 8192  # nodes, whose matrix takes 134 MB
_NEAR = 0.05  # a node with less y than this to a centre is of no use as its leaf
_WHOLE = 0.02  # a y that is this near to 0 or 1 counts as whole
_FEWEST_KEPT = 0.05  # of the seeds, so that drawing them takes less than searching from them


class Stars(Separator):
    """A local search from the stars in use, which is where others are likely to be violated."""

    kinds = ("star",)

    def __init__(self) -> None:
        self._rounds = 0
        self._merit = 0.0  # of the median star last found: its violation over its nodes' weakness
        self._undecided = 1.0  # the share of the seeds last drawn that had a fractional pair
        self._seeds, self._seed_work = 1, star_search_work(20, 10_000)  # in the last search, each

    @staticmethod
    def inequality(shape: Shape, counts: Counts) -> Inequality:
        """The first `centres` nodes are S, and the rest are T."""
        pairs = list(combinations(range(shape.size), 2))
        across = [(a, b) for a, b in pairs if a < shape.centres <= b]
        within = [(a, b) for a, b in pairs if not a < shape.centres <= b]
        return Inequality(across, within, shape.centres)

    def tasks(self, solution: Fractional, rng: Generator) -> Iterator[Callable[[], Found]]:
        """Searches of the whole network if y is spread widely, else of one community each."""
        settings, windows = solution.settings, solution.windows
        nodes, size = solution.instance.size, windows.width
        if solution.entries > settings.most_entries:
            return
        wanted = settings.star_share * solution.round_work / self._seed_work
        seeds = _seeds(solution.cuts, wanted / self._undecided, rng)
        if len(seeds):  # near the end y is whole nearly everywhere, and no star is violated there
            kept = undecided(solution.support, seeds, _WHOLE)
            self._undecided, seeds = max(float(kept.mean()), _FEWEST_KEPT), seeds[kept]
        if not len(seeds):
            return
        narrowest, widest = settings.star_sizes
        width = int(min(narrowest + settings.widening * self._rounds, widest))
        kicks = width - 2  # a wider star has more neighbours worth trying
        self._rounds, self._seeds = self._rounds + 1, len(seeds)
        # A star through a light node takes only a small multiplier, and so gains little.
        weakness = solution.scale.mean() / solution.scale
        search = partial(_search, solution, weakness, self._merit * settings.penalty, width, kicks)
        dense = solution.support.arcs > settings.whole_density * nodes * size
        whole = size <= settings.whole_nodes or (dense and size <= _LARGEST_REGION)
        if whole and windows.count == 1:
            region = _region(solution, weakness, solution.order, solution.pieces)
            for share in np.array_split(seeds, solution.pieces) if solution.pieces > 1 else [seeds]:
                yield partial(search, share, lambda: region, kernel_seed(rng))
            return
        listed = np.where(np.arange(MOST_NODES) < seeds[:, 1:2], seeds[:, 2:], seeds[:, 2:3])
        first, last = windows.shared(listed)
        window = rng.integers(first, np.maximum(first, last) + 1)
        key = window * nodes + (0 if whole else solution.guess[seeds[:, 2]])
        order = np.argsort(key, kind="stable")
        for at in np.split(order, np.flatnonzero(np.diff(key[order])) + 1):
            around = partial(
                _around, solution, weakness, None if whole else seeds[at], window[at[0]]
            )
            yield partial(search, seeds[at], around, kernel_seed(rng))

    def learn(self, found: Sequence[Found]) -> None:
        """The tasks' measures are the merits of their stars."""
        if found:
            merits, middle = np.concatenate([each.measures for each in found]), 0.0
            if len(merits):
                middle = np.partition(merits, len(merits) // 2)[len(merits) // 2]
            spent = max(sum(each.work for each in found), star_search_work(6 * self._seeds, 0))
            self._merit, self._seed_work = float(middle), spent / self._seeds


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


def _around(solution: Fractional, weakness: Floats, seeds: Ints | None, window: int) -> Region:
    """The nodes of a window: all of them, or those around the community that some seeds are in."""
    members = solution.order
    if seeds is not None:
        home = solution.guess[seeds[0, 2]]
        members = surroundings(solution.support, seeds, solution.guess, home, _NEAR)
    return _region(solution, weakness, members[solution.windows.holding(window)[members]], 1)


def _search(
    solution: Fractional,
    weakness: Floats,
    penalty: float,
    width: int,
    kicks: int,
    seeds: Ints,
    region: Callable[[], Region],
    seed: int,
) -> Found:
    """Search from some seeds, in a region that is set up when the task runs."""
    settings = solution.settings
    search = StarSearch(region(), weakness, penalty, width, seed)
    fullness = solution.entries / settings.most_entries
    least = settings.star_violation + settings.full_violation * fullness**2
    stars, merits = search.search(seeds, kicks, least, settings.reach)
    stars = stars[np.argsort(-merits)]
    centres, sizes, nodes = stars[:, 0], stars[:, 1], stars[:, 2:]
    shape = (_FIRST_SHAPE[sizes] + centres - 1).astype(np.int32)
    listed = nodes[np.arange(MOST_NODES) < sizes[:, None]]
    spent = star_search_work(search.moves, search.scanned)
    return Found(Cuts(_SHAPES, shape, listed, np.zeros(len(stars))), spent, merits)
