"""The bound that a whole certificate proves. docs/certificate.md says why it is one."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TypeVar

import msgspec

from ..model.certificate import Certificate, Leaf
from ..model.errors import CheckError
from ..model.network import Network, Problem
from .exact import Costs, ExactObjective, Interrupted, poll, require
from .leaf import leaf_change
from .reductions import Pair, Part, find_groups, find_parts

MAX_FORKS = 5_000_000  # in one tree, which take about 1 GB; a week's search makes fewer

Parsed = TypeVar("Parsed")


class Branching:
    """A binary tree that grows one path at a time. Its root is 0, and fork i has 2i+1 and 2i+2."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self._forks: dict[int, tuple[Pair, int]] = {}
        self._leaves: set[int] = set()

    @property
    def complete(self) -> bool:
        """Whether every branch ends in a leaf, so that each partition belongs to one."""
        return len(self._leaves) == len(self._forks) + 1

    def add(self, leaf: Leaf) -> dict[Pair, int]:
        """Follow a leaf's path, and give the value of every pair that is fixed there."""
        fixed = dict.fromkeys(self._part.apart, 0)
        require(len(self._forks) + len(leaf.fixed) <= MAX_FORKS, "the tree is too large")
        node = 0
        for u, v, value in leaf.fixed:
            pair = min(u, v), max(u, v)
            require(pair[0] < pair[1] < len(self._part.groups), f"{pair} is no pair of its part")
            require(pair not in fixed, f"the pair {pair} is fixed twice")
            require(node not in self._leaves, "its path passes through another leaf")
            asked, fork = self._forks.setdefault(node, (pair, len(self._forks)))
            require(asked == pair, f"it branches on {pair} where another leaf branches on {asked}")
            fixed[pair], node = value, 2 * fork + 1 + value
        require(
            node not in self._leaves and node not in self._forks,
            "its path is, or begins, that of another leaf",
        )
        self._leaves.add(node)
        return fixed


def proved_bound(
    network: Network,
    problem: Problem,
    certificate: Certificate,
    leaves: Iterable[bytes | msgspec.Raw],
    interrupted: Interrupted = lambda: False,
    objective: ExactObjective | None = None,
) -> Fraction:
    """The bound on all partitions that these leaves, in JSON, prove. Raises CheckError if none.

    It is a bound on the problem's own score, unless `objective` is another.
    """
    objective = objective or ExactObjective(network, problem)
    group = find_groups(objective, problem, certificate.joins, interrupted)
    costs = Costs(objective, group)
    parts = find_parts(problem, group, costs, certificate.parts, interrupted)
    trees = [Branching(part) for part in parts]
    worst: dict[int, Fraction] = {}
    for number, text in enumerate(leaves, 1):
        poll(interrupted)
        try:
            leaf = parse(text, Leaf)
            require(leaf.part < len(parts), f"there is no part {leaf.part}")
            fixed = trees[leaf.part].add(leaf)
            change = leaf_change(leaf, fixed, parts[leaf.part], costs, problem, interrupted)
        except CheckError as error:
            raise CheckError(f"leaf {number} of the certificate: {error}") from None
        worst[leaf.part] = max(change, worst.get(leaf.part, change))
    for number, tree in enumerate(trees):
        require(tree.complete, f"the tree of part {number} is missing a branch")
    # The gains are multiples of the step, so rounding the changes rounds each part's bound.
    steps = sum(change // objective.step for change in worst.values())
    return objective.score(group) + costs.gains(interrupted) + steps * objective.step


def parse(text: bytes | msgspec.Raw, kind: type[Parsed]) -> Parsed:
    """Decode a piece of a certificate."""
    try:
        return msgspec.json.decode(text, type=kind)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise CheckError(f"damaged JSON ({' '.join(str(error).split())})") from None
