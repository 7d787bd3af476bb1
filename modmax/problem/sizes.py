"""Limits on the size of communities, as solvers see them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Ints


@dataclass(frozen=True, eq=False)
class Sizes:
    """A community holds from `least` to `largest` of the network's nodes.

    Local search may break the limits, at a `price` for each community's misfit squared.
    """

    of: Ints  # how many of the network's nodes each node stands for
    least: int
    largest: int
    price: float = math.inf

    @property
    def counts(self) -> range:
        """The numbers of communities that hold neither too few nodes nor too many."""
        total = int(self.of.sum())
        return range(-(-total // self.largest), total // self.least + 1)

    def loads(self, labels: Ints) -> Ints:
        """The size of each community."""
        return np.bincount(labels, self.of).astype(np.int32)

    def misfit(self, labels: Ints) -> int:
        """The most by which a community is too large, or too small and not empty."""
        loads = self.loads(labels)
        short = np.minimum(loads, self.least - loads)
        return int(np.maximum(loads - self.largest, short).max(initial=0))

    def contract(self, groups: Ints) -> "Sizes":
        """The same limits, on groups of nodes."""
        return replace(self, of=self.loads(groups))

    def restrict(self, nodes: Ints) -> "Sizes":
        """The same limits, on some nodes."""
        return replace(self, of=self.of[nodes])
