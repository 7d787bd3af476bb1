"""The bound that one leaf's multipliers prove."""

from collections.abc import Iterator
from fractions import Fraction
from operator import mul

import numpy as np
from numpy.typing import NDArray

from ..document.certificate import Leaf, RowBlock
from ..problem.network import Problem
from .exact import Costs
from .pair_sums import SumSettings, Terms, numbered_pairs, pair_numbers, sum_by_pair
from .reductions import Part
from .rows import MAX_WIDTH, most_communities, read_rows
from .whole import Indices, Interrupted, Pair, Wholes, largest, poll, require, total, whole_type


class Slack:
    """(offset + Σ amount·y over the terms) / denominator, which no partition makes negative."""

    def __init__(self, leaf: Leaf, problem: Problem, sizes: Indices, batch: int) -> None:
        require(leaf.denominator > 0, "the denominator is not positive")
        self._leaf, self._problem, self._sizes, self._batch = leaf, problem, sizes, batch
        self._core = leaf.core or range(len(sizes) if leaf.factor else 0)
        self._diagonal = self._checked_diagonal()
        self.offset = Fraction(0)  # complete once all the terms have been taken
        # In one row, the coefficients of a pair add up to at most `centres` or `size`.
        # No entry of Z exceeds the largest on its diagonal.
        multipliers = sum(max(b.centres, b.size) * sum(b.multipliers) for b in leaf.rows)
        self.kind = whole_type(multipliers + max(self._diagonal, default=0))
        each = {"forest": 1, "max-size": 2, "min-size": 2}  # ends of pairs, for a node of a row
        ends = sum(len(b.nodes) * each.get(b.kind, b.size) for b in leaf.rows)
        self.about = (ends + len(self._core) ** 2) // 2  # how many terms there are

    def terms(self, interrupted: Interrupted) -> Iterator[Terms]:
        """The terms in batches, in which a pair may come many times."""
        for source in (*map(self._of_rows, self._leaf.rows), self._of_factor()):
            for terms in source:
                poll(interrupted)
                yield terms

    def _of_rows(self, block: RowBlock) -> Iterator[Terms]:
        """λ·(limit − Σ coefficient·y) for each row. A negative λ is refused."""
        rows, shape = read_rows(block, self._problem, self._sizes)
        self.offset += shape.limit * sum(block.multipliers)
        multipliers: Wholes = np.array(block.multipliers, self.kind).reshape(-1, 1)
        count = 1 + self._batch // (1 + len(shape.one))
        for start in range(0, len(rows), count):
            nodes, amount = rows[start : start + count], multipliers[start : start + count]
            pairs = pair_numbers(nodes[:, shape.one], nodes[:, shape.other])
            yield pairs.ravel(), (-amount * shape.coefficient).ravel()

    def _of_factor(self) -> Iterator[Terms]:
        """⟨Z, Y⟩/2, or with at most k communities ⟨Z, Y − 11ᵀ/k⟩/2, where Z = L·Lᵀ.

        Y is the principal submatrix on the core.
        """
        if not self._core:
            return
        nodes, matrix = np.array(self._core, np.int64), np.array(self._leaf.factor, np.int64)
        self.offset += Fraction(sum(self._diagonal), 2)
        if most := most_communities(self._problem, self._sizes):
            self.offset -= Fraction(sum(x * x for x in matrix.sum(axis=0).tolist()), 2 * most)
        count = 1 + self._batch // len(nodes)
        for start in range(0, len(nodes), count):
            product = np.einsum("ik,jk->ij", matrix[start : start + count], matrix[: start + count])
            one, other = np.tril_indices(len(product), start - 1, product.shape[1])
            yield pair_numbers(nodes[start + one], nodes[other]), product[one, other]

    def _checked_diagonal(self) -> list[int]:
        factor, core = self._leaf.factor, self._core
        require(
            len(factor) == len(core) and len(set(map(len, factor))) <= 1,
            "the factor needs one row for each group of its core, all of one length",
        )
        require(max(core, default=-1) < len(self._sizes), "the core names a node outside its part")
        require(len(set(core)) == len(core), "the core repeats a node")
        require(
            max(len(factor), len(factor[0]) if factor else 0) <= MAX_WIDTH,
            f"the factor has more than {MAX_WIDTH} rows or columns",
        )
        diagonal = [sum(map(mul, row, row)) for row in factor]
        # By Cauchy–Schwarz no partial sum in the product exceeds the diagonal, so none overflows.
        require(
            max(diagonal, default=0) < 2**63,
            "the squares in a row of the factor add up to 2**63 or more",
        )
        return diagonal


def check_multipliers(leaf: Leaf, problem: Problem, sizes: Indices) -> None:
    """Raises CheckError unless the rows and the factor prove some bound. It is not worked out."""
    Slack(leaf, problem, sizes, SumSettings().batch)
    for block in leaf.rows:
        read_rows(block, problem, sizes)


def leaf_change(
    leaf: Leaf,
    fixed: dict[Pair, int],
    part: Part,
    costs: Costs,
    problem: Problem,
    interrupted: Interrupted,
    settings: SumSettings = SumSettings(),  # noqa: B008 (frozen)
) -> Fraction:
    """The leaf's value less Σ max(0, cost), so that only the pairs which it touches count."""
    groups = len(part.groups)
    slack = Slack(leaf, problem, part.sizes, settings.batch)
    per_amount = costs.unit / leaf.denominator
    ends = np.array(list(fixed), np.int64).reshape(-1, 2).T
    fixed_pairs, values = pair_numbers(*ends), np.array(list(fixed.values()), bool)

    # A pair that is together adds its amount and its cost. A free one is, if they add up to a gain.
    all_costs, all_amounts = Fraction(0), 0
    for where, cost, scale in costs.by_scale(*part.groups[ends]):
        all_costs += Fraction(total(cost[values[where]]) - total(cost[cost > 0]), scale)
    terms = slack.terms(interrupted)
    for pairs, amount in sum_by_pair(terms, slack.about, groups, slack.kind, settings):
        poll(interrupted)
        all_amounts += total(amount[_among(pairs, fixed_pairs[values])])
        free = ~_among(pairs, fixed_pairs)
        one, other = numbered_pairs(pairs[free], groups)
        amount = amount[free]
        for where, cost, scale in costs.by_scale(part.groups[one], part.groups[other]):
            gaining = amount[where] > _rounded_down(-cost, 1 / (scale * per_amount))
            all_costs += Fraction(total(cost[gaining]) - total(cost[cost > 0]), scale)
            all_amounts += total(amount[where[gaining]])
    return (slack.offset + all_amounts) * per_amount + all_costs


def _among(ordered: Wholes, wanted: Wholes) -> NDArray[np.bool_]:
    """Which of these distinct, ascending numbers are wanted."""
    found = np.zeros(len(ordered), bool)
    place = np.searchsorted(ordered, wanted)
    found[place[np.searchsorted(ordered, wanted, "right") > place]] = True
    return found


def _rounded_down(numbers: Wholes, ratio: Fraction) -> Wholes:
    """⌊number·ratio⌋ for each. The ratio is positive, and is split to keep the products small."""
    whole, rest = divmod(ratio.numerator, ratio.denominator)
    numbers = numbers.astype(whole_type(largest(numbers) * (whole + ratio.denominator)), copy=False)
    rounded: Wholes = numbers * whole + numbers * rest // ratio.denominator
    return rounded
