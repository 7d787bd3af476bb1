"""The inequalities Σ coefficient·y ≤ limit that every allowed partition obeys."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..document.certificate import RowBlock
from ..problem.network import Problem
from .whole import Indices, lowest_linked, require

MAX_WIDTH = 4096  # nodes in a star, hub, crowd or factor, whose 8 million pairs are held at once


@dataclass(frozen=True)
class Shape:
    """Σ coefficient[i]·y(row[one[i]], row[other[i]]) ≤ limit, for each row of a block."""

    one: Indices
    other: Indices
    coefficient: Indices
    limit: int


def most_communities(problem: Problem, groups: int) -> int:
    """How many an allowed partition of so many groups can have."""
    return min(problem.communities or groups, problem.max_communities or groups, groups)


def read_rows(block: RowBlock, problem: Problem, groups: int) -> tuple[Indices, Shape]:
    """The nodes of each row and the inequality on them, if valid in a part of so many groups."""
    require(min(block.multipliers, default=0) >= 0, "a multiplier is negative")
    require(
        len(block.nodes) == block.size * len(block.multipliers),
        "the nodes of a block do not match its size and multipliers",
    )
    require(max(block.nodes, default=0) < groups, "a row names a node outside its part")
    require(block.kind in ("star", "hub") or not block.centres, f"a {block.kind} row has centres")
    rows = np.array(block.nodes, np.int64).reshape(-1, block.size)
    if not len(rows):
        nothing = rows.ravel()
        return rows, Shape(nothing, nothing, nothing, 0)
    return rows, _SHAPES[block.kind](block, rows, problem, groups)


def _star(block: RowBlock, rows: Indices, problem: Problem, groups: int) -> Shape:
    require(1 <= block.centres <= block.size, "a star has no centre, or more centres than nodes")
    one, other = _all_pairs(rows)
    across = (one < block.centres) & (other >= block.centres)
    return Shape(one, other, np.where(across, 1, -1), block.centres)


def _hub(block: RowBlock, rows: Indices, problem: Problem, groups: int) -> Shape:
    weight = block.centres
    require(1 <= weight <= block.size, "a hub has no weight, or more weight than nodes")
    one, other = _all_pairs(rows)
    return Shape(one, other, np.where(one == 0, weight, -1), weight * (weight + 1) // 2)


def _crowd(block: RowBlock, rows: Indices, problem: Problem, groups: int) -> Shape:
    require(problem.counted, "a crowd row needs a limit on the number of communities")
    one, other = _all_pairs(rows)
    most = most_communities(problem, groups)
    each, fuller = divmod(block.size, most)
    fewest_pairs = most * each * (each - 1) // 2 + fuller * each
    return Shape(one, other, np.full(len(one), -1), -fewest_pairs)


def _forest(block: RowBlock, rows: Indices, problem: Problem, groups: int) -> Shape:
    require(problem.communities, "a forest row needs an exact number of communities")
    require(block.size % 2 == 0, "a forest row has an odd number of nodes")
    for pairs in rows.reshape(len(rows), -1, 2):
        # Each pair of a forest merges two components, and so leaves one more node not lowest.
        require(len(lowest_linked(pairs.tolist())) == len(pairs), "a forest row has a cycle")
    one = np.arange(0, block.size, 2)
    return Shape(one, one + 1, np.full(len(one), 1), groups - (problem.communities or 1))


def _all_pairs(rows: Indices) -> tuple[Indices, Indices]:
    require(rows.shape[1] <= MAX_WIDTH, f"a row has more than {MAX_WIDTH} nodes")
    require(np.diff(np.sort(rows)).all(), "a row repeats a node")
    return np.triu_indices(rows.shape[1], 1)


_SHAPES: dict[str, Callable[[RowBlock, Indices, Problem, int], Shape]] = {
    "star": _star,
    "hub": _hub,
    "crowd": _crowd,
    "forest": _forest,
}
