"""That the leaves of a tree leave out no partition, but for images of others under a symmetry."""

import numpy as np

from ..document.certificate import BY_SYMMETRY, Leaf
from .exact import Costs
from .reductions import Part
from .whole import Interrupted, Pair, poll, require

MAX_FORKS = 5_000_000  # in one tree, which take about 1 GB; a week's search makes fewer


class Branching:
    """A binary tree that grows one path at a time. Its root is 0, and fork i has 2i+1 and 2i+2.

    A pair that is fixed by symmetry is a fork that needs only its first child.
    """

    def __init__(self, part: Part, costs: Costs, sized: bool, interrupted: Interrupted) -> None:
        self._sized = sized
        self._part, self._costs, self._interrupted = part, costs, interrupted
        self._forks: dict[int, tuple[Pair, int]] = {}
        self._symmetric: set[int] = set()
        self._leaves: set[int] = set()

    @property
    def complete(self) -> bool:
        """Whether every branch ends in a leaf."""
        return len(self._leaves) == len(self._forks) - len(self._symmetric) + 1

    def add(self, leaf: Leaf) -> dict[Pair, int]:
        """Follow a leaf's path, and give the value of every pair that is fixed there."""
        fixed = dict.fromkeys(self._part.apart, 0)
        require(len(self._forks) + len(leaf.fixed) <= MAX_FORKS, "the tree is too large")
        node, earlier = 0, len(fixed)  # so many pairs were fixed before the last full fork
        for u, v, value in leaf.fixed:
            pair = min(u, v), max(u, v)
            require(pair[0] < pair[1] < len(self._part.groups), f"{pair} is no pair of its part")
            require(pair not in fixed, f"the pair {pair} is fixed twice")
            require(node not in self._leaves, "its path passes through another leaf")
            if value != BY_SYMMETRY:
                earlier = len(fixed)
            elif node not in self._forks:
                self._require_image(pair, list(fixed.items()), earlier)
                self._symmetric.add(node)
            asked, fork = self._forks.setdefault(node, (pair, len(self._forks)))
            require(asked == pair, f"it branches on {pair} where another leaf branches on {asked}")
            require(
                (node in self._symmetric) == (value == BY_SYMMETRY),
                f"one leaf fixes {pair} by symmetry where another branches on it",
            )
            fixed[pair] = int(value == 1)
            node = 2 * fork + 1 + fixed[pair]
        require(
            node not in self._leaves and node not in self._forks,
            "its path is, or begins, that of another leaf",
        )
        self._leaves.add(node)
        return fixed

    def _require_image(self, pair: Pair, fixed: list[tuple[Pair, int]], earlier: int) -> None:
        """Exchanging two groups must turn the fork's pair into this one, and change no more."""
        poll(self._interrupted)
        require(
            earlier < len(fixed) and fixed[earlier][1] == 0,
            f"{pair} is fixed by symmetry, but follows no fork that parts a pair",
        )
        twins = set(pair) ^ set(fixed[earlier][0])
        require(len(twins) == 2, f"{pair} shares no group with the pair of its fork")
        u, v = twins
        swap, before = {u: v, v: u}, {frozenset(ends): y for ends, y in fixed[:earlier]}
        after = {frozenset(swap.get(end, end) for end in ends): y for ends, y in before.items()}
        require(before == after, f"the fixed pairs tell {u} from {v}, so they are no twins")
        groups, sizes = self._part.groups, self._part.sizes
        require(not self._sized or sizes[u] == sizes[v], f"{u} and {v} differ in size: no twins")
        others = np.delete(groups, [u, v])
        one, other = (self._costs.of(np.full_like(others, groups[end]), others) for end in twins)
        require((one == other).all(), f"the costs tell {u} from {v}, so they are no twins")
