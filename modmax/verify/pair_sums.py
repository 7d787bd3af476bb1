"""Exact sums of many amounts, by the pair of groups that each belongs to."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from .whole import BATCH, Indices, Wholes, require, tally

Terms = tuple[Indices, Wholes]  # the numbers of some pairs, and an amount for each


@dataclass(frozen=True, kw_only=True)
class SumSettings:
    """How time is traded for memory. No sum depends on these."""

    batch: int = BATCH
    cells_per_term: int = 16  # to clear and scan more cells takes longer than to sort a term
    most_cells: int = 2**28  # 2 GiB, for the pairs of 23,170 groups
    most_pairs: int = 2**26  # that are summed by sorting, in 4.5 GB


def pair_numbers(one: Indices, other: Indices) -> Indices:
    """Count the pairs of distinct groups in the order 01, 02, 12, 03, 13, 23, ..."""
    higher = np.maximum(one, other)
    numbers: Indices = (higher * (higher - 1) >> 1) + np.minimum(one, other)
    return numbers


def numbered_pairs(numbers: Indices, groups: int) -> tuple[Indices, Indices]:
    """The lower and the higher group of each pair."""
    first = np.arange(-1, groups - 1).cumsum() + 1  # the number of each group's pair with group 0
    higher = np.searchsorted(first, numbers, "right") - 1
    return numbers - first[higher], higher


def sum_by_pair(
    terms: Iterable[Terms], about: int, groups: int, kind: type, settings: SumSettings
) -> Iterator[Terms]:
    """The pairs whose sum is not 0, in order and in batches. There are `about` so many terms.

    The amounts are added as `kind`, which must hold every partial sum.
    """
    cells, pairs = groups * (groups - 1) // 2, None
    if cells <= min(settings.cells_per_term * about, settings.most_cells):
        sums: Wholes = np.zeros(cells, kind)
        for numbers, amounts in terms:
            np.add.at(sums, numbers, amounts.astype(kind, copy=False))
    else:
        pairs, sums = _by_sorting(terms, kind, settings.most_pairs)
    for start in range(0, len(sums), settings.batch):
        found = start + np.flatnonzero(sums[start : start + settings.batch] != 0)
        yield found if pairs is None else pairs[found], sums[found]


def _by_sorting(terms: Iterable[Terms], kind: type, most_pairs: int) -> Terms:
    """Runs are merged only once they are as long as the sums so far, so that merges are few."""
    runs: list[Terms] = [(np.zeros(0, np.int64), np.zeros(0, kind))]

    def merge() -> None:
        numbers, amounts = map(np.concatenate, zip(*runs, strict=True))
        runs.clear()
        runs.append(tally(numbers, amounts))
        require(len(runs[0][0]) <= most_pairs, f"it touches more than {most_pairs:,} pairs")

    waiting = 0
    for numbers, amounts in terms:
        runs.append(tally(numbers, amounts.astype(kind, copy=False)))
        waiting += len(runs[-1][0])
        if waiting > min(len(runs[0][0]), most_pairs // 8):
            merge()
            waiting = 0
    merge()
    return runs[0]
