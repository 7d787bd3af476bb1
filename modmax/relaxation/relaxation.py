"""The linear relaxation, solved by proximal steps with coordinate ascent on the multipliers.

With rows Ry ≤ b, any λ ≥ 0 bounds the pairs' total by λ·b + Σ max(0, c − Rᵀλ), so the solver may
stop at any time. A pair that no row names and that cannot gain sits at y = 0, with no variable.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.random import Generator

from ..model.arrays import Floats, Ints, kernel_seed
from ..model.instance import Instance
from ..model.steps import ROUNDING
from ..running.budget import Budget
from ._ascent import ascend, charge, set_strides
from ._cut_pool import CutPool
from ._separate import Support
from .dual import Dual, Fixed, root_for
from .separation import NOTHING, Separator

_PACE = 0.5  # the proximal step, in units of 1/null term; longer ones keep more rows active
_EDGE_DRAG = 0.3  # a pair's step shrinks with this share of its weight
_STEPS = 14  # in a round, so that they cost about as much as finding the rows
_CALL_ENTRIES = 1_000_000  # with more, the budget is asked after every step
_REGION_ROWS, _MOST_REGIONS = 1000, 1024  # a region has enough rows for long runs of each shape


@dataclass(frozen=True, eq=False)
class Point:
    """Where a solver stands. Another can go on from there, also with more pairs fixed."""

    dual: Dual = field(default_factory=Dual)
    pairs: Ints = field(default_factory=lambda: np.empty((2, 0), np.int32))
    together: Floats = field(default_factory=lambda: np.empty(0))
    separator: Separator = field(default_factory=Separator)

    @property
    def nbytes(self) -> int:
        """The memory that it takes."""
        return self.dual.nbytes + self.pairs.nbytes + self.together.nbytes


class Relaxation:
    """Bounds the total cost of the pairs in any allowed partition that agrees with `fixed`."""

    def __init__(
        self, instance: Instance, fixed: Fixed, start: Point, guess: Ints, rng: Generator
    ) -> None:
        """A pair that `start` does not have begins as it is in the partition `guess`."""
        self.instance, self.separator = instance, replace(start.separator)
        self._guess, self._rng = guess, rng
        self._order = np.argsort(guess, kind="stable").astype(np.int32)  # one community at a time
        self.cut_pool = cut_pool = CutPool(instance.size, instance.fewest, instance.most)
        cut_pool.slots(*self._first_pairs())
        dual = start.dual  # its rows come early, so that pairs lie in the order of a sweep
        cut_pool.extend(dual.centres, dual.sizes, dual.nodes, dual.multipliers)
        known = cut_pool.slots(*start.pairs)
        one, other, weight = instance.objective.edges
        edges = cut_pool.slots(one, other)
        held = np.array([*fixed, *((u, v, 0) for u, v in instance.apart)], np.int32).reshape(-1, 3)
        self._fixed, self._values = cut_pool.slots(*held.T[:2].copy()), held[:, 2]

        self.pairs: Ints = np.empty((2, 0), np.int32)
        self.cost = self.together = self._step = self._reduced = np.empty(0)
        self._legs = np.empty(0, bool)
        weights = np.zeros(cut_pool.pairs)
        weights[edges] = weight
        self._add_columns(weights)
        self.together[known] = start.together
        self.together[self._fixed], self._step[self._fixed] = self._values, 0
        self._legs[self._fixed[self._values == 1]] = True

        self.work = 1e-4 + (cut_pool.pairs * 6 + cut_pool.entries) * 1e-8  # roughly, in seconds
        self.bound = self.latest = math.inf  # the best so far, and that of the last round
        self.best, self.margin = Dual(), 0.0
        self._factor: Floats | None = None
        self._begin(dual)

    def advance(self, budget: Budget, *, stars: bool, pace: float = 1.0) -> None:
        """One round: add violated rows, take some steps, drop idle rows, and price the rest."""
        self.separate(stars=stars)
        if not budget.spent():
            self._iterate(pace, budget)

    def separate(self, *, stars: bool) -> None:
        """Add rows that y violates."""
        instance, cut_pool, support = self.instance, self.cut_pool, self._support(NOTHING)
        if stars:
            self.work += self.separator.add_stars(
                instance, cut_pool, support, self._guess, self._rng
            )
        self.work += self.separator.add_rows(instance, support, self._order, sparing=stars)
        self._add_columns(np.zeros(cut_pool.pairs - len(self.cost)))

    def move_to(self, together: Floats, multipliers: Floats) -> None:
        """Take another solver's solution for the present rows."""
        self.together = together
        self.cut_pool.assign(multipliers)
        self._reduced = self._price(multipliers)

    def point(self) -> Point:
        """Where it stands."""
        dual = Dual(*self.cut_pool.shapes(), self.cut_pool.multipliers(), self._factor)
        return Point(dual, self.pairs, np.clip(self.together, 0, 1), replace(self.separator))

    def rounded(self) -> Ints:
        """A partition near y, by random pivots. It may break constraints."""
        return self._support(0.25).pivot()

    def free(self) -> Ints:
        """The positions of the pairs that are not fixed."""
        return np.flatnonzero(self._step).astype(np.int32)

    def _price(self, multipliers: Floats, factor: Floats | None = None) -> Floats:
        """Round a dual to a certificate's numbers, and keep it if its bound is the best so far.

        Returns the costs less what the rows charge.
        """
        diagonal = np.zeros(1) if factor is None else np.einsum("ij,ij->i", factor, factor)
        root = root_for(max(multipliers.max(initial=0), diagonal.max()))
        multipliers = np.rint(multipliers * root**2) / root**2
        reduced = charged = self.cost.copy()
        total, magnitude = charge(self.cut_pool, multipliers, charged)
        if factor is not None:
            factor = np.rint(factor * root) / root
            gram = factor @ factor.T  # exact, for all are whole numbers of fewer than 53 bits
            total += gram.trace() / 2 - self._even_share() * gram.sum() / 2
            magnitude += np.abs(gram).sum()
            reduced = charged + gram[self.pairs[0], self.pairs[1]]
        gains = np.maximum(reduced, 0)
        gains[self._fixed] = reduced[self._fixed] * self._values
        objective = self.instance.objective
        margin = ROUNDING * (magnitude + objective.magnitude + objective.strength.sum())
        self.latest = float(total + gains.sum() + margin)
        if self.latest < self.bound:
            self.best = Dual(*self.cut_pool.shapes(), multipliers, factor, root)
            self.bound, self.margin = self.latest, margin
        return charged

    def _support(self, least: float) -> Support:
        together, legs = np.clip(self.together, 0, 1), self._legs.view(np.uint8)
        return Support(self.cut_pool, together, legs, least, kernel_seed(self._rng))

    def _first_pairs(self) -> tuple[Ints, Ints]:
        """The pairs that need a variable although they may be no edge."""
        objective = self.instance.objective
        one, other = (
            objective.attracting[e] for e in np.triu_indices(len(objective.attracting), 1)
        )
        gaining = objective.null(one, other) < 0
        return one[gaining], other[gaining]

    def _begin(self, dual: Dual) -> None:
        self._reduced = self._price(self.cut_pool.multipliers())

    def _iterate(self, pace: float, budget: Budget) -> None:
        step = self._step * (_PACE * pace)
        moving = np.column_stack([self.together + step * self._reduced, step])
        set_strides(self.cut_pool, moving, self.instance.objective.magnitude)
        at_once = _STEPS if self.cut_pool.entries < _CALL_ENTRIES else 1
        for _ in range(0, _STEPS, at_once):
            ascend(self.cut_pool, moving, self.together, at_once, 1)
            if budget.spent():
                break
        self.work += 1e-4 + (_STEPS + 4) * (self.cut_pool.entries + self.cut_pool.pairs) * 2e-9
        self._drop_idle()
        self._reduced = self._price(self.cut_pool.multipliers())

    def _drop_idle(self) -> None:
        """Drop idle rows, and order the rest so that a sweep takes one community at a time."""
        regions = min(1 + self.cut_pool.rows // _REGION_ROWS, _MOST_REGIONS)
        region = np.argsort(self._order) * regions // self.instance.size
        self.cut_pool.drop_idle(region.astype(np.int32))

    def _even_share(self) -> float:
        """With at most k communities, Y − 11ᵀ/k is positive semidefinite too."""
        return 1 / self.instance.most if self.instance.counted else 0.0

    def _steps(self, one: Ints, other: Ints, weight: Floats) -> Floats:
        """Each pair's step. Scaling by about its null term is what makes the method converge."""
        scale, stiffness = self.instance.objective.scale, self.instance.objective.stiffness
        return 1 / (2 * stiffness * scale[one] * scale[other] + _EDGE_DRAG * np.abs(weight))

    def _add_columns(self, weight: Floats) -> None:
        """Give a variable to each pair that the cut_pool has gained."""
        objective = self.instance.objective
        one, other = self.cut_pool.pair_ends(len(self.cost))
        cost = weight - objective.null(one, other)
        # Rows on the number of communities can draw any pair together.
        legs = (weight > 0) | (cost > 0) | self.instance.counted
        self.pairs = np.concatenate([self.pairs, [one, other]], axis=1)
        self.cost, self._reduced = np.append(self.cost, cost), np.append(self._reduced, cost)
        self.together = np.append(self.together, self._guess[one] == self._guess[other])
        self._step = np.append(self._step, self._steps(one, other, weight))
        self._legs = np.append(self._legs, legs)
