"""Choosing the violated rows that join a relaxation."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ..model.arrays import Flags, Floats, kernel_seed
from ..model.instance import Instance
from ._separate import Support
from ._stars import StarSearch
from ._tableau import Tableau

STAR_NODES = 8000  # the search for stars holds a matrix of two bytes for each pair: 128 MB

_NOTHING = 1e-10  # a violation, or a y, that is only rounding
_COARSEST = 0.02  # while some triangles are violated by far more, lesser ones can wait
_SHARE_OF_WORST = 0.1
_NEW_ENTRIES = 3_000_000  # rows added at once, so that a round stays short
_STAR_VIOLATION = 0.005  # the search for stars is in thousandths
_SEEDS = 10  # rows, for each node, from which stars are sought
_SEED_POWER = 0.5  # rows with large multipliers lead to the best stars, but variety helps too
_KICKS = 6
_ADOPTED = 40  # stars for each node
_NARROWEST, _WIDEST = 5, 9
_WIDENING = 0.05
_TOLL = 2.0  # times the merit of the typical star: what a node must add to stay in one


@dataclass
class Separator:
    """Adds rows, and learns from each round what is worth adding in the next."""

    worst: float = 1.0  # the largest violation last seen of a row that defines the relaxation
    merit: float = 0.0  # of the median star last adopted
    width: float = 0.0  # of the widest star sought

    def add_rows(
        self, instance: Instance, tableau: Tableau, together: Floats, legs: Flags, rng: Generator
    ) -> float:
        """Add triangles with a leg, and rows on the number of communities. Return the work."""
        least = min(max(self.worst * _SHARE_OF_WORST, _NOTHING), _COARSEST)
        support = Support(tableau, together, legs.view(np.uint8), _NOTHING, kernel_seed(rng))
        support.triangles(least, _NEW_ENTRIES // 3)
        size, most = instance.size, instance.most
        if instance.counted and most < size:
            for crowd in {most + 1, min(2 * most + 1, size)}:
                support.crowds(crowd, min(2 * size, _NEW_ENTRIES // crowd**2 // 10 + 1), least)
        if instance.fewest > 1:
            for noise in (0, 0.1, 0.5):
                support.forest(noise, least)
        self.worst = support.worst or least
        return support.work * 1.5e-9

    def add_stars(
        self, instance: Instance, tableau: Tableau, together: Floats, rng: Generator
    ) -> float:
        """Add the stars that are most violated for their length. Return the work."""
        weights = np.cumsum(tableau.multipliers() ** _SEED_POWER)
        if instance.size > STAR_NODES or not len(weights) or not weights[-1]:
            return 0
        count = min(_SEEDS * instance.size, 4 * len(weights))
        marks = (np.arange(count) + rng.random()) * (weights[-1] / count)
        seeds = np.searchsorted(weights[:-1], marks).astype(np.int32)
        self.width = self.width or _NARROWEST
        scale = instance.objective.scale
        search = StarSearch(
            tableau, together, scale.mean() / scale, self.merit * _TOLL, int(self.width), kernel_seed(rng)
        )
        stars, merit = search.search(seeds, _KICKS, _STAR_VIOLATION)
        self.width = min(self.width + _WIDENING, _WIDEST)
        order = np.argsort(-merit)
        looked_at = search.adopt(stars[order], _ADOPTED * instance.size)
        self.merit = float(merit[order[looked_at // 2]]) if looked_at else 0.0
        return count * _KICKS * (1.5e-7 + instance.size * 7e-10)
