"""The gains in the tree of splits, which a plot shows."""

from fractions import Fraction

import numpy as np

from ..document.document import Tree
from .exact import ExactObjective, Interrupted, pair_ends, pair_keys, poll, require, sums, tally

_ROUNDING = Fraction(1, 10**9)  # of the terms of a gain, which is summed in doubles


def check_gains(tree: Tree, objective: ExactObjective, interrupted: Interrupted) -> None:
    """A split saves the null terms between its halves, and loses the weight between them."""
    leaf, splits = np.array(tree.leaf, np.int64), len(tree.splits)
    parent = np.repeat([split.cluster for split in tree.splits], 2)  # of cluster c, at c − 1
    pairs, weight = tally(pair_keys(leaf[objective.tail], leaf[objective.head]), objective.weight)
    low, high = pair_ends(pairs)
    parting = np.full(len(pairs), splits)  # the split that parts each pair of leaves, if any
    while len(apart := np.flatnonzero(low != high)):  # climb to the cluster that holds both
        poll(interrupted)
        parting[apart], above = (high[apart] - 1) // 2, parent[high[apart] - 1]
        low[apart], high[apart] = np.minimum(low[apart], above), np.maximum(low[apart], above)
    lost = sums(parting, weight, splits + 1)

    nulls = [[sums(leaf, side, 2 * splits + 1) for side in null] for null in objective.nulls]
    for index, split in reversed(list(enumerate(tree.splits))):
        a, b = 2 * index + 1, 2 * index + 2
        saved = [out[a] * into[b] + out[b] * into[a] for out, into in nulls]
        gain = Fraction(sum(saved) - lost[index], objective.scale)
        terms = objective.unit + Fraction(sum(map(abs, saved)), objective.scale)
        require(
            abs(split.gain - gain) <= _ROUNDING * terms,
            f"split {index + 1} of the tree gains {float(gain)}, not {split.gain}",
        )
        for side in (side for null in nulls for side in null):
            side[split.cluster] = side[a] + side[b]
