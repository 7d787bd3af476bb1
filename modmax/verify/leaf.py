"""The bound that one leaf's multipliers prove."""

from fractions import Fraction
from operator import mul

import numpy as np

from ..model.certificate import Leaf, RowBlock
from ..model.network import Problem
from .exact import Costs, Indices, Integers, Interrupted, pair_ends, pair_keys, poll, require, tally
from .reductions import Pair, Part
from .rows import MAX_WIDTH, read_rows

MAX_PAIRS = 20_000_000  # distinct pairs in one leaf, which take about 2 GB
_BATCH = 1_000_000  # terms that are expanded at once, in about 100 MB


class Slack:
    """(offset + Σ amount·y over the pairs) / denominator, which no partition makes negative."""

    def __init__(self, problem: Problem, groups: int, interrupted: Interrupted) -> None:
        self.offset = Fraction(0)
        self.pairs: Indices = np.zeros(0, np.int64)
        self.amounts: Integers = np.zeros(0, object)
        self._problem, self._groups, self._interrupted = problem, groups, interrupted

    def add(self, pairs: Indices, amounts: Integers) -> None:
        """Add an amount to each pair."""
        poll(self._interrupted)
        self.pairs, self.amounts = tally(
            np.append(self.pairs, pairs), np.append(self.amounts, amounts)
        )
        require(len(self.pairs) <= MAX_PAIRS, f"it touches more than {MAX_PAIRS:,} pairs")

    def add_rows(self, block: RowBlock) -> None:
        """Add λ·(limit − Σ ±y) for each row."""
        rows, shape = read_rows(block, self._problem, self._groups)
        self.offset += shape.limit * sum(block.multipliers)
        multipliers = np.array(block.multipliers, object).reshape(-1, 1)
        count = 1 + _BATCH // (1 + len(shape.sign))
        for start in range(0, len(rows), count):
            nodes, amount = rows[start : start + count], multipliers[start : start + count]
            pairs = pair_keys(nodes[:, shape.one], nodes[:, shape.other])
            self.add(pairs.ravel(), np.where(shape.sign > 0, -amount, amount).ravel())

    def add_factor(self, factor: list[list[int]], core: list[int]) -> None:
        """Add ⟨Z, Y⟩/2, or with at most k communities ⟨Z, Y − 11ᵀ/k⟩/2, where Z = L·Lᵀ.

        Y is the principal submatrix on the `core`, or else on all groups.
        """
        nodes = np.array(core, np.int64) if core else np.arange(self._groups)
        require(
            len(factor) == len(nodes) and len(set(map(len, factor))) == 1,
            "the factor needs one row for each group of its core, all of one length",
        )
        require(
            nodes.max() < self._groups and len(np.unique(nodes)) == len(nodes),
            "the core repeats a node, or names one outside its part",
        )
        require(
            max(len(factor), len(factor[0])) <= MAX_WIDTH,
            f"the factor has more than {MAX_WIDTH} rows or columns",
        )
        diagonal = [sum(map(mul, row, row)) for row in factor]
        # By Cauchy–Schwarz no partial sum in the product exceeds the diagonal, so none overflows.
        require(max(diagonal) < 2**63, "the squares in a row of the factor add up to 2**63 or more")
        matrix = np.array(factor, np.int64)
        one, other = np.triu_indices(len(factor), 1)
        product = np.einsum("ik,jk->ij", matrix, matrix)[one, other].astype(object)
        self.add(pair_keys(nodes[one], nodes[other]), product)
        self.offset += Fraction(sum(diagonal), 2)
        if self._problem.counted:
            _, most = self._problem.count_range(self._groups)
            self.offset -= Fraction(sum(diagonal) + 2 * product.sum(), 2 * most)


def leaf_change(
    leaf: Leaf,
    fixed: dict[Pair, int],
    part: Part,
    costs: Costs,
    problem: Problem,
    interrupted: Interrupted,
) -> Fraction:
    """The leaf's value less Σ max(0, cost), so that only the pairs which it touches count."""
    require(leaf.denominator > 0, "the denominator is not positive")
    slack = Slack(problem, len(part.groups), interrupted)
    fixed_pairs = pair_keys(*np.array(list(fixed), np.int64).reshape(-1, 2).T)
    slack.add(fixed_pairs, np.zeros(len(fixed), object))
    for block in leaf.rows:
        slack.add_rows(block)
    if leaf.factor or leaf.core:
        slack.add_factor(leaf.factor, leaf.core)

    state = np.full(len(slack.pairs), -1, np.int8)
    state[np.searchsorted(slack.pairs, fixed_pairs)] = list(fixed.values())
    # The slack is in units of `costs.unit`. These bring it and the costs over one denominator.
    per_slack = costs.scale * costs.unit.numerator
    per_cost = leaf.denominator * costs.unit.denominator
    total = slack.offset * per_slack
    for start in range(0, len(state), _BATCH):
        batch = slice(start, start + _BATCH)
        one, other = pair_ends(slack.pairs[batch])
        cost = costs.of(part.groups[one], part.groups[other]) * per_cost
        reduced = cost + slack.amounts[batch] * per_slack
        together = np.where(state[batch] < 0, reduced > 0, state[batch] == 1)
        total += reduced[together].sum() - cost[cost > 0].sum()
    return total / (costs.scale * per_cost)
