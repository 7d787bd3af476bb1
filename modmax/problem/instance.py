"""The problem as solvers see it, whichever variant the user posed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.arrays import Flags, Ints
from .constraints import Freedom
from .objective import Objective
from .sizes import Sizes

_MOST_DRAWN = 1500  # nodes up to which a relaxation holds a least size, which takes all their pairs


@dataclass(frozen=True, eq=False)
class Instance:
    """Maximise an objective with some pairs apart, in `fewest` to `most` communities.

    Pairs that must be together have already become single nodes.
    """

    objective: Objective
    apart: Ints
    fewest: int
    most: int
    counted: bool  # whether the problem limits the count, or implies a limit that proofs may use
    colour: Ints  # labels below `most` that keep the pairs apart; -1 for a node in no pair
    freedom: Freedom
    sizes: Sizes | None = None  # if there are such limits, `colour` is an allowed partition

    @classmethod
    def free(cls, objective: Objective) -> "Instance":
        """The instance with no constraints."""
        no_pairs, no_colours = np.empty((0, 2), np.int32), np.full(objective.size, -1, np.int32)
        return cls(objective, no_pairs, 1, objective.size, False, no_colours, Freedom())

    @property
    def size(self) -> int:
        """The number of nodes."""
        return self.objective.size

    @cached_property
    def penalised(self) -> Objective:
        """The objective in which joining a pair that must be apart costs more than all can gain."""
        objective = self.objective
        if not len(self.apart):
            return objective
        return objective.with_penalty(self.apart, 4 * objective.magnitude + 1e-6)

    @property
    def needs_all_pairs(self) -> bool:
        """Whether cuts can draw any pair together, so that a relaxation must reckon with each."""
        if self.sizes and self.sizes.least > 1:
            return self.size <= _MOST_DRAWN
        return not self.freedom.splits

    def alike(self, node: int) -> Flags:
        """Whether the limits treat each node as they do this one. Twins need that."""
        return self.sizes.of == self.sizes.of[node] if self.sizes else np.ones(self.size, bool)

    def separates(self, labels: Ints) -> bool:
        """Whether every pair that must be apart is."""
        return bool((labels[self.apart[:, 0]] != labels[self.apart[:, 1]]).all())

    def allows(self, labels: Ints) -> bool:
        """Whether a partition obeys the constraints."""
        if self.counted and not self.fewest <= np.count_nonzero(np.bincount(labels)) <= self.most:
            return False
        return self.separates(labels) and not (self.sizes and self.sizes.misfit(labels))

    def restrict(self, nodes: Ints) -> "Instance":
        """The instance on some nodes, given in order. Parts need the freedom to split."""
        objective = self.objective.restrict(nodes)
        inside = (
            self.apart[np.isin(self.apart, nodes).all(axis=1)] if len(self.apart) else self.apart
        )
        apart = np.searchsorted(nodes, inside).astype(np.int32)
        most, colour = min(self.most, len(nodes)), self.colour[nodes]
        sizes = self.sizes and self.sizes.restrict(nodes)
        return replace(
            self, objective=objective, apart=apart, most=most, colour=colour, sizes=sizes
        )
