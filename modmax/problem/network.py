"""The network, and the problem that is posed on it."""

from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
from msgspec import Meta, Struct
from msgspec.structs import asdict

from ..base.arrays import Flags, Floats, Ints

MAX_NODES = 10_000_000  # or copies of nodes
MAX_EDGES = 50_000_000  # with the couplings
MAX_LAYERS = 100_000
MAX_RESOLUTION = 1e6  # every node stands alone long before; under CPM, times the largest weight

Index = Annotated[int, Meta(ge=0, lt=2**31)]
Count = Annotated[int, Meta(ge=1, lt=2**31)]
Attribute = str | int | float | bool | None
ObjectiveName = Literal["modularity", "cpm", "rubinov-sporns"]
Layering = Literal["ordered", "categorical", "shared"]
Parameter = Literal["resolution", "coupling"]


class Network(Struct, frozen=True, forbid_unknown_fields=True, dict=True):
    """Named nodes, and distinct edges of non-zero weight as three columns.

    `source` and `target` are positions in `nodes`. An undirected edge has source ≤ target. In a
    bipartite problem every edge points from the first side to the second, and `isolated_targets`
    lists the nodes of the second that have no edge. Each attribute has one value per node, null
    where the node has none.

    In a multilayer network `layer` is each edge's position in `layers`, and edges are distinct
    within a layer.
    """

    nodes: list[str]
    source: list[Index]
    target: list[Index]
    weight: list[float]
    attributes: dict[str, list[Attribute]] = {}
    isolated_targets: list[Index] = []
    layers: list[str] = []
    layer: list[Index] = []

    @cached_property
    def derived(self) -> dict[str, Any]:
        """What took long to work out from it, kept for as long as it lives. Copies start empty."""
        return {}

    def columns(self) -> tuple[Ints, Ints, Floats]:
        """Source, target and weight as arrays."""
        return (
            np.array(self.source, np.int32),
            np.array(self.target, np.int32),
            np.array(self.weight, np.float64),
        )


class Problem(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """Which score is maximised, and over which partitions.

    Where layers are `coupled`, partitions are of the nodes' copies: that of node u in layer s is
    number s·(nodes) + u. `together` and `apart` still name nodes, and hold within each layer.
    """

    objective: ObjectiveName = "modularity"
    resolution: Annotated[float, Meta(ge=0)] = 1.0
    directed: bool = False
    bipartite: bool = False
    signed: bool = False
    communities: Count | None = None
    max_communities: Count | None = None
    together: list[tuple[Index, Index]] = []
    apart: list[tuple[Index, Index]] = []
    min_size: Count | None = None
    max_size: Count | None = None
    layers: Layering | None = None
    coupling: Annotated[float, Meta(ge=0)] = 1.0

    @property
    def exact_resolution(self) -> Fraction:
        """The decimal that the resolution prints as, so that 0.1 is a tenth."""
        return self._exact("resolution")

    @property
    def exact_coupling(self) -> Fraction:
        """The decimal that the coupling prints as."""
        return self._exact("coupling")

    def _exact(self, parameter: Parameter) -> Fraction:
        return Fraction(repr(float(getattr(self, parameter))))

    def at(self, value: Fraction, over: Parameter = "resolution") -> "Problem":
        """This problem at a value that need not be a decimal, for solvers and the checker.

        >>> Problem().at(Fraction(1, 3)).exact_resolution
        Fraction(1, 3)
        """
        fields = asdict(self)
        fields[over] = float(value)
        fields.update(fraction=value, over=over)
        return _FractionalProblem(**fields)

    @property
    def coupled(self) -> bool:
        """Whether each node has a copy in each layer, with a community of its own."""
        return self.layers in ("ordered", "categorical")

    @property
    def oriented(self) -> bool:
        """Whether an edge points from its source to its target."""
        return self.directed or self.bipartite

    @property
    def counted(self) -> bool:
        """Whether the number of communities is constrained."""
        return self.communities is not None or self.max_communities is not None

    @property
    def sized(self) -> bool:
        """Whether the size of communities is limited."""
        return self.min_size is not None or self.max_size is not None

    @property
    def constrained(self) -> bool:
        """Whether some partitions are ruled out."""
        return self.counted or self.sized or bool(self.together or self.apart)

    def count_range(self, size: int) -> tuple[int, int]:
        """The fewest and the most communities that a partition of `size` nodes may have."""
        return self.communities or 1, min(
            self.communities or size, self.max_communities or size, size
        )


class _FractionalProblem(Problem, frozen=True, kw_only=True):
    """A problem in which one parameter only approximates `fraction`. It has no form in JSON."""

    fraction: Fraction
    over: Parameter

    def _exact(self, parameter: Parameter) -> Fraction:
        return self.fraction if parameter == self.over else super()._exact(parameter)


def second_side(network: Network) -> Flags:
    """Whether each node of a bipartite network is on the side at which the edges point."""
    second = np.zeros(len(network.nodes), np.bool_)
    second[network.target] = second[network.isolated_targets] = True
    return second
