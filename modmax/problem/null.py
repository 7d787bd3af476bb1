"""The null term: what a pair of nodes is expected to weigh, as a sum of a few outer products.

Only this file and `_null.pxd`, which serves the kernels, know how it is stored.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Floats, Ints, Positions, select_rows, totals
from ._merge import inner, merge_shares, null_between, place_shares


class Product(NamedTuple):
    """One factor: left[u]·right[v], on a run of nodes that starts at `first`."""

    left: Floats
    right: Floats
    first: int = 0


@dataclass(frozen=True, eq=False)
class NullTerm:
    """null(u, v) = Σ left(u)·right(v) over the factors in which both nodes have a share.

    The sum is symmetric, and `left` is never negative. The shares are in compressed rows, in order
    of factor, so a node takes no room in the factors of other layers.
    """

    rank: int  # the number of factors
    _first: Ints
    _factor: Ints
    _left: Floats
    _right: Floats

    @classmethod
    def of(cls, size: int, products: Sequence[Product]) -> "NullTerm":
        """The sum of some products, on so many nodes."""
        products = products or [Product(np.zeros(size), np.zeros(size))]
        node = np.concatenate([np.arange(len(each.left)) + each.first for each in products])
        order, lengths = np.argsort(node, kind="stable"), [len(each.left) for each in products]
        return cls(
            len(products),
            np.searchsorted(node[order], np.arange(size + 1)).astype(np.int32),
            np.repeat(np.arange(len(products), dtype=np.int32), lengths)[order],
            np.concatenate([each.left for each in products])[order],
            np.concatenate([each.right for each in products])[order],
        )

    @property
    def size(self) -> int:
        """The number of nodes."""
        return len(self._first) - 1

    @property
    def shares(self) -> int:
        """The number of all nodes' shares."""
        return len(self._factor)

    @property
    def full(self) -> bool:
        """Whether every node has a share in every factor."""
        return self.shares == self.size * self.rank

    @cached_property
    def attracting(self) -> Ints:
        """The nodes between which it can be negative, so that a pair with no edge may gain."""
        return np.flatnonzero(self._by_node(self._right < 0)).astype(np.int32)

    @cached_property
    def magnitude(self) -> float:
        """At least the sum of its magnitudes over all ordered pairs."""
        return float(self._by_factor(self._left) @ self._by_factor(np.abs(self._right)))

    @cached_property
    def trace(self) -> float:
        """The sum of `own`."""
        return inner(self._left, self._right)

    def between(self, one: Ints, other: Ints) -> Floats:
        """That of each pair."""
        return null_between(self, one, other)

    def attracted_pairs(self) -> tuple[Ints, Ints]:
        """The ends of the pairs for which it is negative. One may be listed more than once."""
        order = self._in_order_of_factor
        active = order[(self._left[order] > 0) | (self._right[order] < 0)]
        found = [np.empty((2, 0), np.int32)]
        for shares in np.split(active, np.flatnonzero(np.diff(self._factor[active])) + 1):
            if (self._right[shares] < 0).any():
                pairs = self._node[shares][np.array(np.triu_indices(len(shares), 1))]
                found.append(pairs[:, self.between(*pairs) < 0])
        one, other = np.concatenate(found, axis=1)
        return one, other

    def own(self) -> Floats:
        """That of each node with itself."""
        return self._by_node(self._left * self._right)

    def with_others(self) -> Floats:
        """Its sum between each node and all others."""
        others = self._by_factor(self._right)[self._factor] - self._right
        return self._by_node(self._left * others)

    def magnitudes(self) -> Floats:
        """At least the sum of its magnitudes between each node and all, itself included."""
        return self._by_node(self._left * self._by_factor(np.abs(self._right))[self._factor])

    def masses(self) -> Floats:
        """For each node a number about in proportion to `magnitudes`."""
        return self._by_node(self._left)

    def inside(self, labels: Ints) -> float:
        """Its sum over the pairs that share a label."""
        return (self.contract(labels).trace - self.trace) / 2

    def towards(self, labels: Ints, nodes: Positions, communities: Positions | Ints) -> Floats:
        """Its sum between each node and all in a community, which may include that node."""
        merged = self.contract(labels)
        both = NullTerm(
            self.rank,
            np.concatenate([self._first, merged._first[1:] + self._first[-1]]),
            np.concatenate([self._factor, merged._factor]),
            np.concatenate([self._left, merged._left]),
            np.concatenate([self._right, merged._right]),
        )
        return both.between(nodes.astype(np.int32), (communities + self.size).astype(np.int32))

    def times(self, vectors: Floats) -> Floats:
        """The product of its matrix, diagonal included, and some columns."""
        shape = self.size, self.rank
        if self.full:
            return self._left.reshape(shape) @ (self._right.reshape(shape).T @ vectors)
        from scipy.sparse import csr_array  # late, since it takes longer to load than most proofs

        left = csr_array((self._left, self._factor, self._first), shape)
        right = csr_array((self._right, self._factor, self._first), shape)
        return np.asarray(left @ (right.T @ vectors))

    def of_sign(self, sign: int) -> "NullTerm":
        """The magnitude of the factors that repel, for 1, or of those that attract, for −1."""
        return replace(self, _right=np.maximum(sign * self._right, 0))

    def contract(self, groups: Ints) -> "NullTerm":
        """That between groups of nodes."""
        if len(groups) != self.size:  # a kernel would read past the end
            raise ValueError("there must be one group for each node")
        if self.full:
            count, places = int(groups.max()) + 1, self._factor
            first = np.arange(0, (count + 1) * self.rank, self.rank, dtype=np.int32)
            factor = np.arange(count * self.rank, dtype=np.int32) % np.int32(self.rank)
        else:
            first, places = place_shares(self, groups, self._in_order_of_factor)
            factor = np.empty(first[-1], np.int32)
            factor[places] = self._factor
        return NullTerm(self.rank, first, factor, *merge_shares(self, groups, places, len(factor)))

    def restrict(self, nodes: Ints) -> "NullTerm":
        """That among some nodes, which are numbered anew in the given order."""
        first, kept = select_rows(self._first, nodes)
        return NullTerm(self.rank, first, self._factor[kept], self._left[kept], self._right[kept])

    @cached_property
    def _node(self) -> Ints:
        return np.repeat(np.arange(self.size, dtype=np.int32), np.diff(self._first))

    @cached_property
    def _in_order_of_factor(self) -> Ints:
        return np.argsort(self._factor, kind="stable").astype(np.int32)

    def _by_node(self, values: Floats | Flags) -> Floats:
        return totals(self._node, np.asarray(values, np.float64), self.size)

    def _by_factor(self, values: Floats) -> Floats:
        if self.full:  # numpy then sums in pairs, which loses less
            return np.asarray(values.reshape(self.size, self.rank).sum(axis=0))
        return totals(self._factor, values, self.rank)
