"""The partitions from which the pool draws parents."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Ints
from ..problem.objective import Objective
from .local import TIE

_MOST_EDGES = 200_000  # that are compared; an even sample of so many tells partitions apart


class _Member(NamedTuple):
    score: float
    labels: Ints
    cut: Flags  # whether each edge runs between communities


class Population:
    """Good partitions that stay varied: a new one replaces the most similar of those it beats.

    Replacing the worst would soon leave only near copies of the best, which crossover cannot
    improve. The rule is that of VieClus (Biedermann, Henzinger, Schulz and Schuster).
    """

    def __init__(self, objective: Objective, size: int) -> None:
        self._objective, self._size, self._members = objective, size, list[_Member]()
        one, other, _ = objective.edges
        stride = 1 + len(one) // _MOST_EDGES
        self._one, self._other = one[::stride], other[::stride]

    @property
    def partitions(self) -> list[Ints]:
        """The members, in no particular order."""
        return [member.labels for member in self._members]

    def add(self, labels: Ints) -> None:
        """Take in a partition, if it is new and there is room or a worse one."""
        members = self._members
        new = _Member(
            self._objective.score(labels), labels, labels[self._one] != labels[self._other]
        )
        distance = [np.count_nonzero(member.cut != new.cut) for member in members]
        worse = [i for i, member in enumerate(members) if member.score < new.score - TIE]
        if any(not apart and i not in worse for i, apart in enumerate(distance)):
            return
        if len(members) < self._size:
            members.append(new)
        elif worse:
            members[min(worse, key=distance.__getitem__)] = new
