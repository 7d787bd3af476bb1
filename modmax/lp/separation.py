"""Choosing the violated rows that join a relaxation."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ..model.arrays import Floats, Ints, kernel_seed
from ..model.instance import Instance
from ._separate import Support
from ._stars import StarSearch

NOTHING = 1e-10  # a violation, or a y, that is only rounding

_COARSEST = 0.02  # while some triangles are violated by far more, lesser ones can wait
_SHARE_OF_WORST = 0.1
_NEW_ENTRIES = 2_000_000  # in the rows added at once, so that a round stays short
_STAR_VIOLATION = 0.005  # the search for stars is in thousandths
_SEEDS = 10  # rows, for each node, from which stars are sought
_SEED_POWER = 0.5  # rows with large multipliers lead to the best stars, but variety helps too
_KICKS = 6
_ADOPTED = 40  # stars for each node
_NARROWEST, _WIDEST = 5.0, 9.0  # narrow stars are cheap, and gain most at first
_WIDENING = 0.05  # nodes in each round
_TOLL = 2.0  # times the merit of the typical star: what a node must add to stay in one
_ONE_REGION = 1200  # nodes up to which searching the whole costs less than setting up regions
_YIELD = 1e9
_LEAST_EFFORT = 0.1
_BURDEN = 1.0


@dataclass
class Separator:
    """Adds rows, and learns from each round what is worth adding in the next."""

    worst: float = 1.0  # the largest violation last seen of a row that defines the relaxation
    merit: float = 0.0  # of the median star last adopted
    width: float = _NARROWEST
    effort: float = 1.0  # the share of the seeds that is worth trying

    def add_rows(self, instance: Instance, support: Support, *, sparing: bool) -> float:
        """Add triangles with a leg, and rows on the number of communities. Return the work."""
        least = min(max(self.worst * _SHARE_OF_WORST, NOTHING), _COARSEST)
        added = support.triangles(least, _NEW_ENTRIES // 3, sparing)
        size, most = instance.size, instance.most
        if instance.counted and most < size:
            for crowd in sorted({most + 1, min(2 * most + 1, size)}):
                support.crowds(crowd, min(2 * size, _NEW_ENTRIES // crowd**2 // 10 + 1), least)
        if instance.fewest > 1:
            for noise in (0, 0.1, 0.5):
                support.forest(noise, least)
        self.worst = support.worst or least
        return support.work * 2e-9 + added * 2e-7

    def add_stars(
        self, instance: Instance, support: Support, multipliers: Floats, guess: Ints, rng: Generator
    ) -> float:
        """Add the stars that are most violated for their length. Return the work."""
        weights = np.cumsum(multipliers**_SEED_POWER)
        if not len(weights) or not weights[-1]:
            return 0
        count = int(self.effort * min(_SEEDS * instance.size, 4 * len(weights))) + 1
        marks = (np.arange(count) + rng.random()) * (weights[-1] / count)
        seeds = np.searchsorted(weights[:-1], marks).astype(np.int32)
        # A row through a light node moves its pairs far for a small multiplier, and so gains little.
        burden = (instance.objective.scale.mean() / instance.objective.scale) ** _BURDEN
        search = StarSearch(support, burden, self.merit * _TOLL, int(self.width), kernel_seed(rng))
        region = guess if instance.size > _ONE_REGION else np.zeros_like(guess)
        stars, merit = search.search(seeds, region, _KICKS, _STAR_VIOLATION)
        order = np.argsort(-merit)
        looked_at = search.adopt(stars[order], _ADOPTED * instance.size)
        self.merit = float(merit[order[looked_at // 2]]) if looked_at else 0.0
        self.effort = min(max(_YIELD * len(merit) / (count * _KICKS), _LEAST_EFFORT), 1)
        self.width = min(self.width + _WIDENING, _WIDEST)
        return search.work * 2e-10 + looked_at * 3e-7
