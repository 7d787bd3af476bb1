"""What every function returns."""

import os
from collections.abc import Hashable
from functools import cached_property
from pathlib import Path
from typing import Any

from ..formats.document.codec import encode
from ..model.document import Document, Stop
from ..model.errors import InputError
from ..model.summary import summarise
from ..running.files import replacing


class Result:
    """Partitions in the caller's own nodes, and how good they are. Any stage can go on from it.

    The figures are those of `modmax-bound --json`. `proved` is set by `verify_proof`.
    """

    def __init__(
        self, document: Document, nodes: list[Hashable], proved: str | None = None
    ) -> None:
        summary = summarise(document)
        self._document = document
        self.nodes: list[Any] = list(nodes)
        self.modularity: float | None = summary.modularity
        self.objective: str = summary.objective
        self.resolution: float = summary.resolution
        self.score: float | None = summary.score
        self.given_score: float | None = summary.given_score
        self.scores: list[float] = [each.score for each in document.partitions]
        self.modularities: list[float] = [] if summary.modularity is None else list(self.scores)
        self.upper_bound: float | None = summary.upper_bound
        self.two_way_bound: float | None = summary.two_way_bound
        self.gap: float | None = summary.gap
        self.optimal: bool = summary.optimal
        self.tolerance: float = summary.tolerance
        self.certified: bool = summary.certified
        self.stopped: Stop | None = summary.stopped
        self.proved = proved

    @cached_property
    def partitions(self) -> list[list[set[Any]]]:
        """The communities of each kept partition, best first."""
        partitions = []
        for partition in self._document.partitions:
            communities: list[set[Any]] = [set() for _ in range(max(partition.membership) + 1)]
            for node, community in zip(self.nodes, partition.membership, strict=True):
                communities[community].add(node)
            partitions.append(communities)
        return partitions

    @property
    def communities(self) -> list[set[Any]]:
        """The best partition as sets of nodes, largest first."""
        self._require_partition()
        return self.partitions[0]

    @cached_property
    def membership(self) -> dict[Any, int]:
        """The position in `communities` of each node, in the order of `nodes`."""
        self._require_partition()
        return dict(zip(self.nodes, self._document.partitions[0].membership, strict=True))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the document, which the commands read. A name that ends in .gz compresses."""
        with replacing(Path(path)) as file:
            file.write(encode(self._document))

    def __repr__(self) -> str:
        return (
            f"<modmax.Result on {len(self.nodes)} nodes: modularity={self.modularity}, "
            f"upper_bound={self.upper_bound}, optimal={self.optimal}>"
        )

    def _require_partition(self) -> None:
        if not self._document.partitions:
            raise InputError(
                "there is no partition yet; solve, round_metric or cut_embedding adds one"
            )
