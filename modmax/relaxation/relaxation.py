"""The relaxation of one node of the search tree, solved by a first-order method in rounds.

A round adds violated cuts, takes some proximal steps, and prices the multipliers. Any multipliers
prove a bound, so the solver may be inexact, and may stop at any time.
"""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

from ..base.arrays import Floats, Ints, kernel_seed
from ..base.labels import components
from ..problem.instance import Instance
from ..running.budget import Budget
from ..running.work import projection_work, round_work
from ..running.workers import side_by_side
from ._cut_set import Batch
from ._pairs import PairIndex
from .cut_set import CutSet
from .cuts import FAMILIES
from .cuts._support import Support
from .cuts.family import NOTHING, Counts, Found, Fractional, Separator
from .dual import Dual, Factor, Fixed
from .fit import windows_of
from .pricing import Priced, price
from .proximal import Balance, Proximal
from .settings import DEFAULTS, RelaxationSettings
from .variables import Variables

if TYPE_CHECKING:
    from .semidefinite import Semidefinite

_LITTLE_DOUBT = 0.02  # with less, y is nearly a partition
_NO_FACTOR = Factor(np.empty(0, np.int32), np.empty((0, 0)))


@dataclass(frozen=True, eq=False)
class Point:
    """Where a solver stands. Another can go on from there, also with more pairs fixed."""

    dual: Dual = field(default_factory=Dual)
    pairs: Ints = field(default_factory=lambda: np.empty((2, 0), np.int32))
    together: Floats = field(default_factory=lambda: np.empty(0))
    separators: tuple[Separator, ...] = field(default_factory=lambda: tuple(f() for f in FAMILIES))
    balance: Balance = field(default_factory=Balance)

    @property
    def nbytes(self) -> int:
        """The memory that it takes."""
        return self.dual.nbytes + self.pairs.nbytes + self.together.nbytes

    @property
    def cuts(self) -> int:
        """The number of its cuts."""
        return sum(len(cuts.shape) for cuts in self.dual.cuts)


class Relaxation:
    """Bounds the total cost of the pairs in any allowed partition that agrees with `fixed`."""

    def __init__(
        self,
        instance: Instance,
        fixed: Fixed,
        start: Point,
        guess: Ints,
        rng: Generator,
        settings: RelaxationSettings = DEFAULTS,
    ) -> None:
        """A pair that `start` does not have begins as it is in the partition `guess`."""
        self.instance, self.settings = instance, settings
        self.separators = tuple(map(copy, start.separators))
        self._guess, self._rng, self._balance = guess, rng, start.balance
        self._root = not fixed
        objective = instance.objective
        self.scale = objective.pair_scale
        self.windows = windows_of(instance)
        self._order = np.lexsort((-self.scale, self.windows.first, guess)).astype(np.int32)
        held = [*fixed, *((u, v, 0) for u, v in instance.apart.tolist())]
        self._fixed = np.array(held, np.int32).reshape(-1, 3)
        self.cut_set = CutSet(Counts.of(instance), self.scale)
        self.variables = Variables(index := PairIndex(self._order))

        edges = objective.edges[:2]
        for one, other in edges, objective.null.attracted_pairs(), self._fixed.T[:2], start.pairs:
            index.request(one, other)
        self.semidefinite: Semidefinite | None = None
        self._admit(side_by_side([partial(self.cut_set.batch, c, index) for c in start.dual.cuts]))
        self._set_up(start)
        self.rounds, self.length = 0, 1.0  # the latter is a factor on the steps in a round
        self.work = round_work(self.cut_set.entries, 2 * self._pairs)  # all so far
        self.last_work = self.last_linear_work = 0.0  # of the last round, and that less the minor's
        self.bound = self.latest = math.inf  # the best so far, and that of the last round
        self.best, self.margin = Dual(), 0.0
        if start.dual.factor:
            self._constrain(start.dual.factor)
        self._price()

    @property
    def worst(self) -> float:
        """The largest violation last seen of a cut that defines the triangle LP."""
        return max(separator.worst for separator in self.separators)

    @property
    def lagging(self) -> bool:
        """Whether the step size is still growing to what the costs need."""
        return self._balance.lagging(self.settings)

    @property
    def residual(self) -> float:
        """How far the last few rounds were from solving the relaxation, in units of the bound."""
        return self._balance.primal + self._balance.dual

    @property
    def doubt(self) -> float:
        """The mean of 4y(1 − y), which is 0 for a partition and 1 if every y is a half."""
        together = self.variables.together
        return 4 * float(together.sum() - together @ together) / max(len(together), 1)

    @property
    def minor(self) -> int:
        """The number of nodes on which Y must be positive semidefinite."""
        return len(self.semidefinite.factor.nodes) if self.semidefinite else 0

    @property
    def nbytes(self) -> int:
        """The memory that its point would take."""
        return 16 * self._pairs + sum(cuts.nbytes for cuts in self.cut_set.cuts())

    @property
    def cuts(self) -> int:
        """The number of its cuts."""
        return len(self.cut_set)

    def enlarge_minor(self, size: int) -> None:
        """Add the strongest other nodes to the minor, until it has so many."""
        known = self.semidefinite.factor if self.semidefinite else _NO_FACTOR
        strongest = np.argsort(-self.scale, kind="stable").astype(np.int32)
        minor = np.concatenate([known.nodes, strongest[~np.isin(strongest, known.nodes)]])[:size]
        self._constrain(Factor(minor, np.pad(known.matrix, ((0, size - self.minor), (0, 0)))))

    def _constrain(self, factor: Factor) -> None:
        """Require Y to be positive semidefinite on the factor's nodes, and start from it."""
        from .semidefinite import Semidefinite  # LAPACK takes longer to load than most proofs

        one, other = np.tril_indices(len(factor.nodes), -1)
        self.variables.index.request(factor.nodes[one], factor.nodes[other])
        self._admit([])
        self.semidefinite = Semidefinite(self.instance, self.scale, factor, self.settings)
        self._set_steps()

    def advance(self, budget: Budget, *, stars: bool, single: bool = False) -> None:
        """One round, in `single` or double precision."""
        before, semidefinite = self.work, self.semidefinite
        separate = partial(self.separate, stars=stars)
        if semidefinite:
            tasks: list[Callable[[], None]] = [separate, semidefinite.project]
            side_by_side(tasks)  # the projection takes one thread, and reads no cuts
        else:
            separate()
        if budget.spent():
            return
        settings, factor, projections = self.settings, self._balance.factor, 0
        proximal = Proximal(self.instance, self.variables, self.cut_set, settings, factor, single)
        if semidefinite and (single or not semidefinite.hold(proximal)):
            projections = round(settings.projections * self.length)
            semidefinite.iterate(proximal, projections, budget)
        else:
            proximal.take(round(settings.steps * self.length), budget)
        proximal.finish()
        # Where partitions tie, short steps make the bound swing. Long ones steady it but blur y,
        # which a root can afford, and so can the last digits of a y that is nearly a partition.
        former, priced = self.latest, self._price()
        swung = self._root and self.latest > former
        longer = swung or (not single and self.doubt < _LITTLE_DOUBT)
        self._balance = self._balance.after(priced, settings, longer=longer)
        self.rounds += 1
        self.work += proximal.work + round_work(self.cut_set.entries, self._pairs)
        self.last_linear_work = self.work - before
        self.work += projections * projection_work(self.minor)
        self.last_work = self.work - before

    def separate(self, *, stars: bool) -> None:
        """Replace the cuts that are idle by some that y violates."""
        cuts, entries, pieces = self.cut_set.cuts(), self.cut_set.entries, self._pieces
        solution = Fractional(
            self.instance,
            self._support(NOTHING),
            self.scale,
            cuts,
            entries,
            self._pairs,
            self._guess,
            self._order,
            self.windows,
            pieces if pieces == 1 else 2 * pieces,
            not stars,
            self.settings,
        )
        running = [each for each in self.separators if stars or each.in_triangle_lp]
        tasks = [(each, task) for each in running for task in each.tasks(solution, self._rng)]
        searches = [partial(self._search, task) for _, task in tasks]
        results = side_by_side(searches) if pieces > 1 else [search() for search in searches]
        for each in running:
            each.learn([r[0] for (of, _), r in zip(tasks, results, strict=True) if of is each])
        self.work += sum(found.work for found, _ in results)
        self._admit([batch for _, batch in results if batch])
        settled = (
            self.settings.settled_share * self.cut_set.entries / (self.cut_set.new_entries + 1)
        )
        self.length = min(max(settled, 1), self.settings.most_steps)

    def move_to(self, together: Floats, multipliers: Floats) -> None:
        """Take another solver's solution for the present cuts."""
        self.variables.together[:] = together
        self.cut_set.assign(multipliers)
        self._price()

    def point(self) -> Point:
        """Where it stands."""
        factor = self.semidefinite.factor if self.semidefinite else None
        cuts = side_by_side([cuts.active for cuts in self.cut_set.cuts()])
        together, pairs = self.variables.together.copy(), self.variables.index.ends()
        return Point(
            Dual(tuple(cuts), factor),
            pairs,
            together,
            tuple(map(copy, self.separators)),
            self._balance,
        )

    def rounded(self) -> Ints:
        """A partition near y, which may break constraints.

        Random pivots suit a fractional y. The components of the edges that are together suit one
        that is nearly whole, and reach across layers.
        """
        objective = self.instance.objective
        one, other, _ = objective.edges
        together = self.variables.together[self.variables.index.slots(one, other)]
        kept = together > self._rng.uniform(0.5, 0.9)
        pivoted = self._support(0.25).pivot(kernel_seed(self._rng))
        return max(pivoted, components(objective.size, one[kept], other[kept]), key=objective.score)

    @property
    def _pairs(self) -> int:
        return self.variables.index.count

    @property
    def _pieces(self) -> int:
        return max(len(self.cut_set.lanes), 1)

    def _search(self, task: Callable[[], Found]) -> tuple[Found, Batch | None]:
        found = task()
        if not len(found.cuts.shape):
            return found, None
        return found, self.cut_set.batch(found.cuts, self.variables.index)

    def _admit(self, batches: list[Batch]) -> None:
        """Add cuts, and a variable for each pair that has been asked for."""
        earlier, objective, settings = self.variables, self.instance.objective, self.settings
        self.variables = earlier.grown(objective, self.scale, self._guess, self._pieces)
        if self.instance.needs_all_pairs:
            self.variables.leg[:] = True
        lane_entries = settings.lane_entries[not self._root]
        self.cut_set.update(batches, self.variables.index, lane_entries, settings.most_lanes)

    def _set_up(self, start: Point) -> None:
        """Put in what the edges add to their pairs, y as it was, and the pairs that are fixed."""
        variables, slots = self.variables, self.variables.index.slots
        one, other, weight = self.instance.objective.edges
        edges = slots(one, other)
        variables.cost[edges] += weight
        variables.leg[edges] = (weight > 0) | (variables.cost[edges] > 0)
        variables.leg[edges] |= self.instance.needs_all_pairs
        variables.together[slots(*start.pairs)] = start.together
        fixed, value = slots(*self._fixed.T[:2]), self._fixed[:, 2]
        variables.together[fixed] = value
        variables.leg[fixed[value == 1]] = True
        variables.mean[:] = variables.together
        self._set_steps()

    def _set_steps(self) -> None:
        """Give their own step sizes to the edges, the minor and the fixed pairs."""
        variables, scale, slots = self.variables, self.scale, self.variables.index.slots
        one, other, weight = self.instance.objective.edges
        damping = self.settings.edge_damping * np.abs(weight)
        variables.step[slots(one, other)] = 1 / (scale[one] * scale[other] + damping)
        if self.semidefinite:
            self.semidefinite.set_steps(variables)
        variables.step[slots(*self._fixed.T[:2])] = 0

    def _price(self) -> Priced:
        factor = self.semidefinite.factor if self.semidefinite else None
        priced = price(self.instance, self.variables, self.cut_set, self._fixed, factor)
        self.latest = priced.bound
        if priced.bound < self.bound:
            self.best, self.bound, self.margin = priced[:3]
        return priced

    def _support(self, least: float) -> Support:
        support, bounds = Support(self.variables, least), range(self._pieces + 1)
        rows = pairwise(self.instance.size * piece // self._pieces for piece in bounds)
        side_by_side([partial(support.fill, *each) for each in rows])
        return support
