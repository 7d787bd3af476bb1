"""The inequalities Σ coefficient·y ≤ limit that every allowed partition obeys."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.errors import CheckError
from ..document.certificate import RowBlock
from ..problem.network import Problem
from .whole import Indices, lowest_linked, pair_ends, require

MAX_WIDTH = 4096  # nodes in a row of all pairs or in a factor: 8 million pairs are held at once


@dataclass(frozen=True)
class Shape:
    """Σ coefficient[i]·y(row[one[i]], row[other[i]]) ≤ limit, for each row of a block."""

    one: Indices
    other: Indices
    coefficient: Indices
    limit: int


def most_communities(problem: Problem, sizes: Indices) -> int | None:
    """How many a partition of groups of these sizes can have, if the problem limits that."""
    limits = [count for count in (problem.communities, problem.max_communities) if count]
    if (least := problem.min_size or 1) > 1:
        limits.append(max(int(sizes.sum()) // least, 1))
    return min(*limits, len(sizes)) if limits else None


def read_rows(block: RowBlock, problem: Problem, sizes: Indices) -> tuple[Indices, Shape]:
    """The nodes of each row and the inequality on them, if valid among groups of these sizes."""
    require(min(block.multipliers, default=0) >= 0, "a multiplier is negative")
    require(
        len(block.nodes) == block.size * len(block.multipliers),
        "the nodes of a block do not match its size and multipliers",
    )
    require(max(block.nodes, default=0) < len(sizes), "a row names a node outside its part")
    require(
        block.kind not in ("crowd", "forest", "clique") or not block.centres,
        f"a {block.kind} row has centres",
    )
    rows = np.array(block.nodes, np.int64).reshape(-1, block.size)
    if not len(rows):
        nothing = rows.ravel()
        return rows, Shape(nothing, nothing, nothing, 0)
    return rows, _SHAPES[block.kind](block, rows, problem, sizes)


def _star(block: RowBlock, rows: Indices, problem: Problem, sizes: Indices) -> Shape:
    require(1 <= block.centres <= block.size, "a star has no centre, or more centres than nodes")
    one, other = _all_pairs(rows)
    across = (one < block.centres) & (other >= block.centres)
    return Shape(one, other, np.where(across, 1, -1), block.centres)


def _hub(block: RowBlock, rows: Indices, problem: Problem, sizes: Indices) -> Shape:
    weight = block.centres
    require(1 <= weight <= block.size, "a hub has no weight, or more weight than nodes")
    one, other = _all_pairs(rows)
    return Shape(one, other, np.where(one == 0, weight, -1), weight * (weight + 1) // 2)


def _crowd(block: RowBlock, rows: Indices, problem: Problem, sizes: Indices) -> Shape:
    if (most := most_communities(problem, sizes)) is None:
        raise CheckError("a crowd row needs a limit on the number of communities")
    one, other = _all_pairs(rows)
    each, fuller = divmod(block.size, most)
    fewest_pairs = most * each * (each - 1) // 2 + fuller * each
    return Shape(one, other, np.full(len(one), -1), -fewest_pairs)


def _forest(block: RowBlock, rows: Indices, problem: Problem, sizes: Indices) -> Shape:
    require(problem.communities, "a forest row needs an exact number of communities")
    require(block.size % 2 == 0, "a forest row has an odd number of nodes")
    for pairs in rows.reshape(len(rows), -1, 2):
        # Each pair of a forest merges two components, and so leaves one more node not lowest.
        require(len(lowest_linked(pairs.tolist())) == len(pairs), "a forest row has a cycle")
    one = np.arange(0, block.size, 2)
    return Shape(one, one + 1, np.full(len(one), 1), len(sizes) - (problem.communities or 1))


def _size(block: RowBlock, rows: Indices, problem: Problem, sizes: Indices) -> Shape:
    """The first group, and then a group for each of some other nodes that it may be with."""
    kind, own, others = block.kind, block.centres, rows[:, 1:]
    limit, sign = (problem.max_size, 1) if kind == "max-size" else (problem.min_size, -1)
    if limit is None:
        raise CheckError(f"a {kind} row needs that limit in the problem")
    require((sizes[rows[:, 0]] == own).all(), f"a {kind} row misstates the size of its centre")
    named, times = np.unique(np.arange(len(rows))[:, None] << 32 | others, return_counts=True)
    require(
        (others != rows[:, :1]).all() and (times <= sizes[pair_ends(named)[1]]).all(),
        f"a {kind} row counts a node twice",
    )
    require(sign > 0 or own + block.size - 1 == sizes.sum(), "a min-size row leaves out a node")
    other = np.arange(1, block.size)
    return Shape(0 * other, other, np.full(len(other), sign), sign * (limit - own))


def _clique(block: RowBlock, rows: Indices, problem: Problem, sizes: Indices) -> Shape:
    if (largest := problem.max_size) is None:
        raise CheckError("a clique row needs a largest size")
    one, other = _all_pairs(rows)
    full, rest = divmod(block.size, largest)
    most_pairs = (full * largest * (largest - 1) + rest * (rest - 1)) // 2
    return Shape(one, other, np.full(len(one), 1), most_pairs)


def _all_pairs(rows: Indices) -> tuple[Indices, Indices]:
    require(rows.shape[1] <= MAX_WIDTH, f"a row has more than {MAX_WIDTH} nodes")
    require(np.diff(np.sort(rows)).all(), "a row repeats a node")
    return np.triu_indices(rows.shape[1], 1)


_SHAPES: dict[str, Callable[[RowBlock, Indices, Problem, Indices], Shape]] = {
    "star": _star,
    "hub": _hub,
    "crowd": _crowd,
    "forest": _forest,
    "max-size": _size,
    "min-size": _size,
    "clique": _clique,
}
