"""What every function returns."""

import os
from collections.abc import Hashable, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from numpy.typing import NDArray

from ..base.errors import InputError
from ..base.options import Option, OptionsOf
from ..document.document import Document, Stop
from ..export import table
from ..formats.document.codec import encode
from ..formats.options import Truth
from ..plot import figure
from ..report.claims import Claims
from ..report.summary import PieceRange, summary_of
from ..report.sweep_summary import at_resolution
from ..running.files import replacing
from .display import as_html, as_line
from .inputs.network import CallersNetwork
from .inputs.partitions import read_groups
from .public import public

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Resolution = Annotated[float, Option(metavar="X", help="A value of what the sweep varies.")]
Ax = Annotated[
    Any,
    Option(
        help="",
        python_help="Axes of matplotlib to draw in, in place of a new figure. "
        "Title, labels and caption lie around them.",
    ),
]

_EDGE_TABLES = ("graphml", "gexf")


class Result:
    """Partitions in the caller's own nodes, and how good they are. Any stage can go on from it.

    What is not known is None. Communities are numbered from 0 by decreasing size. With ordered
    or categorical layers they hold pairs (node, layer), and each has one number in all layers.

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
    sweep : list of dict
        From `sweep`, each partition's `low` and `high` resolution, its number of `communities`,
        and whether it is proved `optimal` there. `sweep_gaps` has the gap of each.
    cores : list of int
        From `find_cores`, the cores' sizes, largest first.
    cores_proved : bool
        Whether the cores are proved. Where one is not, the bound is `cores_gap` above the margin.
    unique : bool
        Whether it is proved that no other partition is as good, or one is known that is.
    layers, coupling
        The number of layers, and the weight of a coupling.
    persistence : float
        The share of the couplings that lie inside a community.
    layer_scores : list of float
        The score of each layer on its own, under the best partition.
    p, p_least : float
        From `significance`, the most and the least that the p-value of the exact optima can be.
    null_model, null_samples, null_mean, null_sd, z
        Where its samples come from, how many there are, the mean and the standard deviation of
        their best scores, and by how many deviations the score exceeds that mean.
    bootstrap_samples : int
        From `bootstrap`, how many samples are finished.
    stability : list of float
        For each community, the mean Jaccard index with its best match in those samples.
    proved : str
        From `verify_proof`, the sentence that says what was proved.
    stopped : {'time-limit', 'signal', 'memory', 'scheduler'}
        What cut the work short.
    """

    def __init__(
        self,
        document: Document,
        nodes: list[Hashable],
        proved: str | None = None,
        layers: Sequence[Hashable] = (),
    ) -> None:
        self._claims = Claims.of(document)
        self._summary = summary = summary_of(self._claims)
        self._document = document
        self.nodes: list[Any] = list(nodes)
        self._layers = list(layers or document.network.layers)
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
        self.sweep: list[PieceRange] | None = summary.sweep
        self.sweep_gaps: list[float | None] | None = summary.sweep_gaps
        self.cores: list[int] | None = summary.cores
        self.cores_proved: bool | None = summary.cores_proved
        self.cores_gap: float | None = summary.cores_gap
        self.unique: bool | None = summary.unique
        self.layers: int | None = summary.layers
        self.coupling: float | None = summary.coupling
        self.persistence: float | None = summary.persistence
        self.layer_scores: list[float | None] | None = summary.layer_scores
        self.null_model: str | None = summary.null_model
        self.null_samples: int | None = summary.null_samples
        self.null_mean: float | None = summary.null_mean
        self.null_sd: float | None = summary.null_sd
        self.z: float | None = summary.z
        self.p: float | None = summary.p
        self.p_least: float | None = summary.p_least
        self.bootstrap_samples: int | None = summary.bootstrap_samples
        self.stability: list[float] | None = summary.stability

    @property
    def labels(self) -> NDArray[np.int64]:
        """The community of each node, in the graph's order: for igraph, scikit-learn and scanpy.

        With ordered or categorical layers it has a row for each layer.
        """
        self._require_partition()
        labels = np.array(self._document.partitions[0].membership, np.int64)
        return labels.reshape(-1, len(self.nodes)) if self._document.problem.coupled else labels

    @cached_property
    def partitions(self) -> list[list[set[Any]]]:
        """The communities of each kept partition, best first."""
        partitions = []
        for partition in self._document.partitions:
            communities: list[set[Any]] = [set() for _ in range(max(partition.membership) + 1)]
            for node, community in zip(self._members, partition.membership, strict=True):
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
        return dict(zip(self._members, self._document.partitions[0].membership, strict=True))

    @public
    def at(self, *, resolution: Resolution) -> "Result":
        """Take from a sweep the partition that is best at one resolution, or coupling.

        Returns
        -------
        Result
            Of the problem at that value, with the bound that the sweep implies there.
        """
        return Result(at_resolution(self._document, resolution), self.nodes, layers=self._layers)

    @public
    def table(self, *, tabulate: Annotated[partial[dict[str, list[Any]]], OptionsOf(table)]) -> Any:
        """Any export of the communities as a table.

        "nodes" gives each node's community, degree, participation coefficient, z-score,
        core and attributes; "communities" their sizes, weights and shares of the score;
        "links" the weight between them; "cores" those of `find_cores`; "layers" each
        node's community in each layer; "samples" those of `significance` and `bootstrap`.
        Of the formats of files, "graphml" and "gexf" give the edges, "newick" the splits,
        and the others just each node's community.

        Returns
        -------
        pandas.DataFrame or dict
            A frame if pandas is installed, and else a dict from heading to column.
        """
        columns, network = tabulate(self._document), self._document.network
        of_edges = tabulate.keywords["to"] in _EDGE_TABLES
        node = dict(zip(network.nodes, self.nodes, strict=True))
        own = dict.fromkeys(("source", "target") if of_edges else ("name",), node)
        if (of_edges or self._document.problem.coupled) and tabulate.keywords["to"] != "layers":
            own["layer"] = dict(zip(network.layers, self._layers, strict=True))
        for title in own.keys() & columns.keys():
            columns[title] = [own[title][name] for name in columns[title]]
        try:
            import pandas
        except ImportError:
            return columns
        return pandas.DataFrame(columns)

    @public
    def plot(
        self,
        *,
        draw: Annotated[partial["Figure"], OptionsOf(figure)],
        truth: Truth = None,
        ax: Ax = None,
    ) -> "Figure":
        """Any picture of the communities.

        "network" draws them in colours, "matrix" orders the weights by them, and "roles"
        plots participation against z-score. "layers" follows them through coupled layers,
        and is then the default. "sweep", "cores", "significance" and "confidence" show
        what `sweep`, `find_cores`, `significance` and `bootstrap` found, "metric" the
        distances of `solve_lp`, "tree" the splits of `cut_embedding`, and "agreement" the
        nodes on which kept partitions differ.

        Returns
        -------
        matplotlib.figure.Figure
            That of `ax`, or else a new one, of which pyplot does not know. A notebook shows
            it, and its `savefig` writes it.
        """
        posed = CallersNetwork(self._document, self.nodes, self._layers)
        known = None if truth is None else list(map(str, read_groups("truth", truth, posed)))
        return draw(self._document, truth=known, ax=ax, nodes=self.nodes)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the document, which the commands read. A name that ends in .gz compresses."""
        with replacing(Path(path)) as file:
            file.write(encode(self._document))

    def __repr__(self) -> str:
        return as_line(self._claims, self._summary)

    def _repr_html_(self) -> str:
        return as_html(self._claims, self._summary, self.proved)

    @cached_property
    def _members(self) -> list[Any]:
        """What each entry of a membership is of."""
        if not self._document.problem.coupled:
            return self.nodes
        return [(node, layer) for layer in self._layers for node in self.nodes]

    def _require_partition(self) -> None:
        if not self._document.partitions:
            raise InputError(
                "there is no partition yet; solve, round_metric or cut_embedding adds one"
            )


def unwrapped(graph: object) -> object:
    """The document, nodes and layers of a Result, or any other graph as it is."""
    if isinstance(graph, Result):
        return CallersNetwork(graph._document, graph.nodes, graph._layers)
    return graph
