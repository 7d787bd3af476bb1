"""The search trees of all parts: which nodes are open, and what the closed ones prove."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from numpy.random import Generator

from ..base.arrays import Floats, kernel_seed
from ..problem.instance import Instance
from ..proof.closed_leaves import ClosedLeaves
from ..running.budget import Budget
from .explore import Outcome, explore
from .incumbent import Incumbent
from .node import Node
from .settings import SearchSettings


class Tree:
    """Open nodes in memory, and closed leaves.

    Up to symmetry they cover every partition at every moment, so a bound read after an error holds.
    """

    def __init__(self, parts: int, closed: ClosedLeaves) -> None:
        self.open: list[Node] = []
        self.closed = closed
        self._parts = parts

    def bounds(self) -> Floats:
        """The bound on each part: that of its worst leaf, or ∞ if it has no tree."""
        bounds = np.full(self._parts, -math.inf)
        for part, bound in (*self.closed.worst.items(), *((n.part, n.bound) for n in self.open)):
            bounds[part] = max(bounds[part], bound)
        return np.where(bounds > -math.inf, bounds, math.inf)

    def prune(self, targets: Floats) -> None:
        """Close the nodes whose bounds are below their parts' targets, or cannot be lowered."""
        self.open.sort(key=lambda node: node.final or node.bound < targets[node.part])
        while self.open and ((node := self.open[-1]).final or node.bound < targets[node.part]):
            self.closed.add(node.part, node.bound, node.leaf())
            self.open.pop()

    def batch(
        self,
        incumbent: Incumbent,
        targets: Floats,
        step: float,
        rng: Generator,
        budget: Budget,
        settings: SearchSettings,
    ) -> list[Callable[[Sequence[Instance]], Outcome]]:
        """Tasks for the first few open nodes, once those that matter most have been put first."""
        if self.open_bytes() > settings.open_bytes:
            self.open.sort(key=lambda node: (-len(node.fixed), node.bound))
        else:
            self.open.sort(key=lambda node: targets[node.part] - node.bound)
        width = min(max(len(self.open) // 2, settings.batch_nodes[0]), settings.batch_nodes[1])
        sizes = np.cumsum([_nbytes(node) for node in self.open[:width]])
        nodes = self.open[: min(width, max(2, int(np.searchsorted(sizes, settings.batch_bytes))))]
        return [
            partial(
                explore,
                n,
                incumbent.labels[n.part],
                targets[n.part],
                step,
                kernel_seed(rng),
                budget,
                settings,
            )
            for n in nodes
        ]

    def absorb(self, outcomes: list[Outcome]) -> None:
        """Replace the first open nodes by what became of them."""
        self.open = self.open[len(outcomes) :] + [n for outcome in outcomes for n in outcome.nodes]

    def open_bytes(self) -> float:
        """The memory that open nodes take. Children share what they start from."""
        return sum({id(node.start): _nbytes(node) for node in self.open}.values())

    def proof_bytes(self) -> int:
        """About the length of all leaves."""
        return self.closed.size + sum(len(node.encoded) for node in self.open)

    def leaves(self) -> Iterator[bytes]:
        """Every leaf in JSON, the closed ones first."""
        yield from self.closed.lines()
        for node in self.open:
            yield node.leaf()


def _nbytes(node: Node) -> int:
    return node.start.nbytes + (len(node.dual) if isinstance(node.dual, bytes) else 0)
