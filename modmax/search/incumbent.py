"""The best partition known, part by part."""

import numpy as np

from ..base.arrays import Ints
from ..heuristics.local import TIE
from ..problem.instance import Instance


class Incumbent:
    """The best labels of each part, which may have come from different partitions of the whole."""

    def __init__(self, size: int, members: list[Ints], parts: list[Instance]) -> None:
        self.labels = [np.empty(0, np.int32)] * len(parts)
        self.scores = np.full(len(parts), -np.inf)
        self._size, self._members, self._parts = size, members, parts

    def offer(self, part: int, labels: Ints) -> bool:
        """Take an allowed partition of one part if it is better, and say whether it was."""
        labels = np.unique(labels, return_inverse=True)[1].astype(np.int32)
        score = self._parts[part].objective.score(labels)
        if better := bool(score > self.scores[part] + TIE):
            self.labels[part], self.scores[part] = labels, score
        return better

    def offer_whole(self, labels: Ints) -> None:
        """Take the parts in which a partition of the whole is better."""
        for part, members in enumerate(self._members):
            self.offer(part, labels[members])

    def whole(self) -> Ints:
        """The partition of the whole. A node in no part is alone."""
        whole = np.arange(self._size, dtype=np.int32)
        for members, labels in zip(self._members, self.labels, strict=True):
            whole[members] = members[labels]
        return whole
