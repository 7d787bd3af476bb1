"""Refusing, and arrays of whole numbers. They are Python's, unless 64 bits are shown to do."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.errors import CheckError

Indices = NDArray[np.int64]
Labels = NDArray[np.int32] | Indices
Wholes = NDArray[Any]  # of a `whole_type`
Pair = tuple[int, int]
Interrupted = Callable[[], bool]

BATCH = 2**16  # pairs that are worked on at once, which then stay in the cache


def require(holds: object, otherwise: str) -> None:
    """Refuse, with a reason, unless the condition holds."""
    if not holds:
        raise CheckError(otherwise)


@contextmanager
def within(place: str) -> Iterator[None]:
    """Have a refusal say where it arose."""
    try:
        yield
    except CheckError as error:
        raise CheckError(f"{place}: {error}") from None


def poll(interrupted: Interrupted) -> None:
    """An unfinished check is a failed one."""
    require(not interrupted(), "the check was interrupted before it ended")


def common_divisor(numbers: list[Fraction]) -> Fraction:
    """The greatest number of which all are multiples, or 0 if they are all 0."""
    above = math.gcd(*(number.numerator for number in numbers))
    return Fraction(above, math.lcm(*(number.denominator for number in numbers)))


def whole_type(magnitude: int) -> type:
    """The quickest type of array that holds every whole number of up to this magnitude."""
    return np.int64 if magnitude < 2**63 else object


def total(numbers: Wholes) -> int:
    """The sum of fewer than 2**31 numbers, by halves that cannot overflow."""
    if numbers.dtype == object:
        return int(numbers.sum())
    return (int((numbers >> 32).sum()) << 32) + int((numbers & 0xFFFFFFFF).sum())


def largest(numbers: Wholes) -> int:
    """The greatest magnitude, or 1."""
    return max(int(numbers.max(initial=1)), -int(numbers.min(initial=0)))


def summable(numbers: Wholes) -> Wholes:
    """The same numbers, in a type that holds the sum of any of them."""
    return _widened(numbers, len(numbers))


def times(numbers: Wholes, factor: int) -> Wholes:
    """Each number times a factor, in a type that holds that."""
    return _widened(numbers, abs(factor) or 1) * factor


def _widened(numbers: Wholes, factor: int) -> Wholes:
    if numbers.dtype == object:
        return numbers
    return numbers.astype(whole_type(largest(numbers) * factor), copy=False)


def sums(labels: Labels, amounts: Wholes, size: int) -> Wholes:
    """The total amount of each label below `size`, in Python's integers."""
    amounts = summable(amounts)
    totals = np.zeros(size, amounts.dtype)
    np.add.at(totals, labels, amounts)
    return totals.astype(object)


def tally(keys: Indices, amounts: Wholes) -> tuple[Indices, Wholes]:
    """The distinct keys in order, and the sum of the amounts of each. No key is negative."""
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    first = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[first], np.add.reduceat(amounts[order], first)


def distinct(*keys: Indices) -> Indices:
    """The keys that occur, in order. None is negative."""
    ordered = np.sort(np.concatenate(keys), kind="stable")
    return ordered[np.diff(ordered, prepend=-1) > 0]


def pair_keys(one: Indices, other: Indices) -> Indices:
    """One number for each unordered pair of indices, which are below 2**31."""
    keys: Indices = np.minimum(one, other) << 32 | np.maximum(one, other)
    return keys


def pair_ends(keys: Indices) -> tuple[Indices, Indices]:
    """The lower and the higher index of each pair."""
    return keys >> 32, keys & 0xFFFFFFFF


def lowest_linked(pairs: Iterable[Pair]) -> dict[int, int]:
    """The lowest node in the component of each node that is not itself the lowest."""
    above: dict[int, int] = {}

    def root(node: int) -> int:
        while node in above:
            above[node] = above.get(above[node], above[node])
            node = above[node]
        return node

    for u, v in pairs:
        low, high = sorted((root(u), root(v)))
        if low != high:
            above[high] = low
    return {node: root(node) for node in above}


def groups_of(size: int, pairs: Iterable[Pair]) -> Indices:
    """The lowest node in each node's component."""
    lowest, group = lowest_linked(pairs), np.arange(size, dtype=np.int64)
    group[list(lowest)] = list(lowest.values())
    return group


def first_alike(labels: Labels) -> Indices:
    """The first position with each one's label, which is the same for any numbering."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return first[inverse]
