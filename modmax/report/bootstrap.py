"""What the bootstrap shows of each node and each community."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.figures import counted, in_full
from ..document.document import Document
from ..document.sampling import Bootstrap, bootstrap_of

DOUBTFUL = 0.9  # a confidence below this is pointed out, in reports and in pictures


@dataclass(frozen=True, eq=False)
class BootstrapClaims:
    """Shares of samples, of which nothing is proved."""

    data: Bootstrap
    members: str  # what a community holds: nodes, or their copies in the layers

    @classmethod
    def of(cls, document: Document) -> "BootstrapClaims | None":
        """Those of the document's first partition, if the bootstrap is about that one."""
        best = document.partitions[0].membership if document.partitions else []
        data = bootstrap_of(best, document.bootstrap)
        return cls(data, "copies" if document.problem.coupled else "nodes") if data else None

    @property
    def samples(self) -> int:
        """How many are finished."""
        return len(self.data.samples)

    @property
    def finished(self) -> bool:
        """Whether all that were asked for are."""
        return self.samples == self.data.wanted

    @cached_property
    def confidence(self) -> Floats:
        """The share of samples in which a node is in the group that holds most of its community."""
        node, _, count = self._departures
        left = np.bincount(node, count, len(self.data.best))
        return np.asarray((self.samples - left) / self.samples)

    @cached_property
    def alternative(self) -> list[int | None]:
        """The community that a node otherwise joins most often.

        None if it never moves, or more often splits off with no other community to join.
        """
        node, community, count = self._departures
        splits = community == np.array(self.data.best)[node]
        order = np.lexsort((community, splits, -count, node))
        commonest = order[np.unique(node[order], return_index=True)[1]]
        alternative: list[int | None] = [None] * len(self.data.best)
        for entry in commonest[~splits[commonest]]:
            alternative[node[entry]] = int(community[entry])
        return alternative

    @property
    def stability(self) -> list[float]:
        """The mean Jaccard index of each community with its best match (Hennig)."""
        return [total / self.samples for total in self.data.jaccard]

    @cached_property
    def doubtful(self) -> Ints:
        """The nodes of low confidence, the lowest first."""
        order = np.argsort(self.confidence, kind="stable").astype(np.int32)
        return order[self.confidence[order] < DOUBTFUL]

    @property
    def source(self) -> str:
        """The samples in a few words, as in "100 samples at noise 1"."""
        some = "" if self.finished else f"{self.samples:,} of "
        return f"{some}{counted(self.data.wanted, 'sample')} at noise {in_full(self.data.noise)}"

    @property
    def verdict(self) -> str:
        """How many nodes are in doubt."""
        some = f"{len(self.doubtful):,} of {len(self.confidence):,} {self.members}"
        return f"confidence below {DOUBTFUL} in {some}"

    @cached_property
    def _departures(self) -> Ints:
        departures = self.data.departures
        return np.array([departures.node, departures.community, departures.count], np.int32)
