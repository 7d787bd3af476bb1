"""In which layers the solvers' nodes lie, and so which of their pairs matter.

Ordered layers cost nothing between nodes that are more than a layer apart. The other pairs, the
near ones, form an interval graph. That is chordal, so values of y on them that obey the triangle
inequalities extend to all pairs, and a relaxation needs no others.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Flags, Floats, Ints, totals


@dataclass(frozen=True, eq=False)
class Span:
    """The first and the last layer of each node, which may be a group of copies."""

    first: Ints
    last: Ints
    ordered: bool  # if not, all pairs are near

    def contract(self, groups: Ints) -> "Span":
        """That of groups of nodes."""
        last = np.zeros(groups.max() + 1, np.int32)
        first = np.full_like(last, self.last.max())
        np.minimum.at(first, groups, self.first)
        np.maximum.at(last, groups, self.last)
        return Span(first, last, self.ordered)

    def restrict(self, nodes: Ints) -> "Span":
        """That of some nodes."""
        return Span(self.first[nodes], self.last[nodes], self.ordered)

    def by_layer(self, values: Floats) -> Floats:
        """The sum in each layer, where a node spreads its value evenly over those that it spans."""
        each, size = values / (self.last - self.first + 1), int(self.last.max()) + 2
        return np.cumsum(totals(self.first, each, size) - totals(self.last + 1, each, size))[:-1]


@dataclass(frozen=True, eq=False)
class Windows:
    """Overlapping sets of nodes, such that two nodes are near if they share one.

    Node u is in the windows from `first[u]` to `last[u]`.
    """

    first: Ints
    last: Ints

    @classmethod
    def single(cls, size: int) -> "Windows":
        """One that holds all nodes."""
        return cls(*np.zeros((2, size), np.int32))

    @classmethod
    def of(cls, span: Span) -> "Windows":
        """One for each two consecutive layers."""
        low, high = int(span.first.min()), int(span.last.max())
        if not span.ordered or high - low < 2:
            return cls.single(len(span.first))
        return cls(np.maximum(span.first - 1, low) - low, np.minimum(span.last, high - 1) - low)

    @cached_property
    def count(self) -> int:
        """How many there are."""
        return int(self.last.max()) + 1

    @cached_property
    def width(self) -> float:
        """The mean number of nodes in one."""
        return float((self.last - self.first + 1).sum() / self.count)

    def holding(self, window: int) -> Flags:
        """Whether each node is in a window."""
        return np.asarray((self.first <= window) & (window <= self.last))

    def shared(self, nodes: Ints) -> tuple[Ints, Ints]:
        """The first and the last window that holds a whole row of nodes. Perhaps none does."""
        return self.first[nodes].max(axis=1), self.last[nodes].min(axis=1)

    def near(self, nodes: Ints) -> Flags:
        """Whether the nodes of each row share a window."""
        return np.asarray(np.less_equal(*self.shared(nodes)))

    def joined_pairs(self, labels: Ints) -> float:
        """About how many near pairs share a label."""
        if self.count == 1:
            return float(np.square(np.bincount(labels), dtype=float).sum()) / 2
        # Each pair is counted in the first window of its later node, with those that have begun.
        key = labels.astype(np.int64) * self.count
        begun = np.searchsorted(np.sort(key + self.first), key + self.first)
        ended = np.searchsorted(np.sort(key + self.last), key + self.first)
        alike = np.unique(key + self.first, return_counts=True)[1]
        return float((begun - ended).sum() + np.square(alike, dtype=float).sum() / 2)
