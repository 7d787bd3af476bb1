"""What every function returns."""

import os
from collections.abc import Hashable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..formats.document.codec import encode
from ..model.document import Document, Stop
from ..model.errors import InputError
from ..model.summary import summarise
from ..running.files import replacing
from .display import as_html, as_line
from .inputs.network import Posed


class Result:
    """Partitions in the caller's own nodes, and how good they are. Any stage can go on from it.

    What is not known is None. Communities are numbered from 0 by decreasing size.

    Attributes
    ----------
    nodes : list
        The graph's nodes, in its order.
    objective, resolution
        As they were posed.
    score, modularity : float
        The value of the best partition. Under CPM, which is no modularity, only `score`.
    scores, modularities : list of float
        Likewise for each of the kept `partitions`.
    given_score : float
        The value of the `partition` that was given.
    upper_bound, gap : float
        No partition scores above the bound, which is `gap` above the score.
    two_way_bound : float
        No split in two scores above it.
    optimal : bool
        Whether the bound leaves no room for a partition that is better by `tolerance`.
    certified : bool
        Whether the bound has a certificate, which `verify_proof` can check.
    proved : str
        From `verify_proof`, the sentence that says what was proved.
    stopped : {'time-limit', 'signal', 'memory', 'scheduler'}
        What cut the work short.
    """

    def __init__(
        self, document: Document, nodes: list[Hashable], proved: str | None = None
    ) -> None:
        self._summary = summary = summarise(document)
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

    @property
    def labels(self) -> NDArray[np.int64]:
        """The community of each node, in the graph's order: for igraph, scikit-learn and scanpy."""
        self._require_partition()
        return np.array(self._document.partitions[0].membership, np.int64)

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
        """A dict from each node to its community. Where a list is expected, use `labels`."""
        self._require_partition()
        return dict(zip(self.nodes, self._document.partitions[0].membership, strict=True))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the document, which the commands read. A name that ends in .gz compresses."""
        with replacing(Path(path)) as file:
            file.write(encode(self._document))

    def __repr__(self) -> str:
        return as_line(self._document, self._summary)

    def _repr_html_(self) -> str:
        return as_html(self._document, self._summary, self.proved)

    def _require_partition(self) -> None:
        if not self._document.partitions:
            raise InputError(
                "there is no partition yet; solve, round_metric or cut_embedding adds one"
            )


def unwrapped(graph: object) -> object:
    """The document and the nodes of a Result, or any other graph as it is."""
    return Posed(graph._document, graph.nodes) if isinstance(graph, Result) else graph
