"""Choosing the violated rows that join a relaxation."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ..model.arrays import Ints, kernel_seed
from ..model.instance import Instance
from ._cut_pool import CutPool
from ._separate import Support
from ._stars import StarSearch

NOTHING = 1e-10  # a violation, or a y, that is only rounding

_SHARE_OF_WORST, _COARSEST = (
    0.1,
    0.02,
)  # while some triangles are far more violated, others can wait
_NEW_ENTRIES = 2_000_000  # in the rows added at once, so that a round stays short

_STAR_VIOLATION = 0.005  # the search for stars is in thousandths
_SEEDS = 20  # rows, for each node, from which stars are sought if every try finds one
_FEWEST_SEEDS, _MOST_SEEDS = 0.5, 10
_SEED_POWER = 0.5  # rows with large multipliers lead to the best stars, but variety helps too
_NARROWEST, _WIDEST = 5.0, 9.0  # narrow stars are cheap, and gain most at first
_WIDENING = 0.05  # nodes in each round
_PENALTY = 2.0  # times the merit of the typical star: what a node must add to stay in one
_ONE_REGION = 1200  # nodes up to which searching the whole costs less than setting up regions
_MOST_ENTRIES = 12_000_000  # past this, stars would take a 2,000-node network over 2 GB


@dataclass
class Separator:
    """Adds rows, and learns from each round what is worth adding in the next."""

    worst: float = 1.0  # the largest violation last seen of a row that defines the relaxation
    merit: float = 0.0  # of the median star last found
    width: float = _NARROWEST
    success: float = 0.25  # the share of tries that last found a violated star

    def add_rows(
        self, instance: Instance, support: Support, order: Ints, *, sparing: bool
    ) -> float:
        """Add triangles with a leg, and rows on the number of communities. Return the work."""
        least = min(max(self.worst * _SHARE_OF_WORST, NOTHING), _COARSEST)
        added = support.triangles(order, least, _NEW_ENTRIES // 3, sparing)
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
        self, instance: Instance, cut_pool: CutPool, support: Support, guess: Ints, rng: Generator
    ) -> float:
        """Add violated stars, the most violated for their length first. Return the work."""
        weights = np.cumsum(cut_pool.multipliers() ** _SEED_POWER)
        if not len(weights) or not weights[-1] or cut_pool.entries > _MOST_ENTRIES:
            return 0
        each = min(max(_SEEDS * self.success, _FEWEST_SEEDS), _MOST_SEEDS)
        count = min(int(each * instance.size) + 1, 4 * len(weights))
        marks = (np.arange(count) + rng.random()) * (weights[-1] / count)
        seeds = np.searchsorted(weights[:-1], marks).astype(np.int32)
        # A row through a light node takes only a small multiplier, and so gains little.
        burden = instance.objective.scale.mean() / instance.objective.scale
        width, kicks = int(self.width), int(self.width) - 2
        region = guess if instance.size > _ONE_REGION else np.zeros_like(guess)
        search = StarSearch(support, burden, self.merit * _PENALTY, width, kernel_seed(rng))
        stars, merit = search.search(seeds, region, kicks, _STAR_VIOLATION)
        order = np.argsort(-merit)
        search.adopt(stars[order])
        self.merit = float(merit[order[len(order) // 2]]) if len(order) else 0.0
        self.success = len(stars) / (count * kicks)
        self.width = min(self.width + _WIDENING, _WIDEST)
        return search.work * 2e-10 + len(stars) * 3e-7
