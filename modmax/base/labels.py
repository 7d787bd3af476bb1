"""Arrays that give each node a label: renumbering them, and labelling by connection."""

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Ints


def by_size(labels: ArrayLike) -> Ints:
    """Renumber from 0 by decreasing size, then by first node, so equal partitions compare equal.

    >>> by_size([7, 3, 3, 5]).tolist()
    [1, 0, 0, 2]
    """
    _, first, inverse, size = np.unique(
        np.asarray(labels), return_index=True, return_inverse=True, return_counts=True
    )
    rank = np.empty(len(size), np.int32)
    rank[np.lexsort((first, -size))] = np.arange(len(size))
    return rank[inverse]


def lowest_connected(size: int, one: Ints, other: Ints) -> Ints:
    """The lowest node in each node's component, given the two ends of every link.

    SciPy has this, but importing its sparse package takes longer than most small proofs.
    """
    root = np.arange(size, dtype=np.int32)
    while len(one):
        np.minimum.at(root, np.maximum(one, other), np.minimum(one, other))
        while not np.array_equal(above := root[root], root):
            root = above
        one, other = root[one], root[other]
        differ = one != other
        one, other = one[differ], other[differ]
    return root


def components(size: int, one: Ints, other: Ints) -> Ints:
    """The component of each node, numbered from 0 in order of first node."""
    root = lowest_connected(size, one, other)
    return (np.cumsum(root == np.arange(size), dtype=np.int32) - np.int32(1))[root]


def lowest_members(labels: Ints) -> Ints:
    """The lowest node that bears each label, where all labels from 0 up are in use."""
    lowest = np.full(labels.max() + 1, len(labels), np.int32)
    np.minimum.at(lowest, labels, np.arange(len(labels), dtype=np.int32))
    return lowest


def members(labels: Ints) -> list[Ints]:
    """The nodes that bear each label, in order."""
    order = np.argsort(labels, kind="stable").astype(np.int32)
    return np.split(order, np.cumsum(np.bincount(labels))[:-1])


def as_pairs(pairs: ArrayLike) -> Ints:
    """An array of two columns, also when there are no pairs."""
    return np.array(pairs, np.int32).reshape(-1, 2)
