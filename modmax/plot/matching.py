"""Telling which community of one partition is which in another."""

from collections import Counter
from itertools import count


def aligned(membership: list[int], best: list[int]) -> list[int]:
    """Give communities the numbers of those in `best` that they overlap most, or else new ones.

    >>> aligned([0, 0, 0, 1, 2], [1, 0, 0, 0, 2])
    [0, 0, 0, 3, 2]
    """
    number: dict[int, int] = {}
    taken: set[int] = set()
    for (own, theirs), _ in Counter(zip(membership, best, strict=True)).most_common():
        if own not in number and theirs not in taken:
            number[own] = theirs
            taken.add(theirs)
    number.update(zip(sorted(set(membership) - number.keys()), count(max(best) + 1)))
    return [number[own] for own in membership]
