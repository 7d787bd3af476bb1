"""The best distinct partitions met so far."""

from collections.abc import Iterable

import numpy as np

from ..base.arrays import Ints
from ..base.labels import by_size
from ..problem.objective import Objective
from .local import TIE


class Ranking:
    """At most `size` partitions, best first. The earlier wins a tie."""

    def __init__(self, objective: Objective, size: int) -> None:
        self.partitions: list[Ints] = []
        self._scores: list[float] = []
        self._objective, self._size = objective, size

    @property
    def score(self) -> float:
        """That of the best partition."""
        return self._scores[0]

    def add(self, labels: Ints) -> bool:
        """Take in a partition if it is new and good enough. Return whether it is the new best."""
        score = self._objective.score(labels)
        place = sum(other >= score - TIE for other in self._scores)
        if place >= self._size:
            return False
        labels = by_size(labels)
        for other, partition in zip(self._scores[:place], self.partitions, strict=False):
            if other <= score + TIE and np.array_equal(labels, partition):
                return False
        self._scores.insert(place, score)
        self.partitions.insert(place, labels)
        del self._scores[self._size :], self.partitions[self._size :]
        return place == 0


def best_of(objective: Objective, candidates: Iterable[Ints], size: int) -> list[Ints]:
    """The best distinct partitions among the candidates, best first."""
    ranking = Ranking(objective, size)
    for labels in candidates:
        ranking.add(labels)
    return ranking.partitions
