"""The network, and the problem that is posed on it."""

from fractions import Fraction
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta, Struct
from msgspec.structs import asdict

from .arrays import Floats, Ints

MAX_NODES = 10_000_000
MAX_EDGES = 100_000_000
MAX_RESOLUTION = 1e6  # far past the point where every node stands alone

Index = Annotated[int, Meta(ge=0, lt=2**31)]
Count = Annotated[int, Meta(ge=1, lt=2**31)]
Attribute = str | int | float | bool | None
ObjectiveName = Literal["modularity", "cpm", "rubinov-sporns"]


class Network(Struct, frozen=True, forbid_unknown_fields=True):
    """Named nodes, and distinct edges of non-zero weight as three columns.

    `source` and `target` are positions in `nodes`. An undirected edge has source ≤ target. In a
    bipartite problem every edge points from the first side to the second. Each attribute has one
    value per node, null where the node has none.
    """

    nodes: list[str]
    source: list[Index]
    target: list[Index]
    weight: list[float]
    attributes: dict[str, list[Attribute]] = {}

    def columns(self) -> tuple[Ints, Ints, Floats]:
        """Source, target and weight as arrays."""
        return (
            np.array(self.source, np.int32),
            np.array(self.target, np.int32),
            np.array(self.weight, np.float64),
        )


class Problem(Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    """Which score is maximised, and over which partitions."""

    objective: ObjectiveName = "modularity"
    resolution: Annotated[float, Meta(ge=0, le=MAX_RESOLUTION)] = 1.0
    directed: bool = False
    bipartite: bool = False
    signed: bool = False
    communities: Count | None = None
    max_communities: Count | None = None
    together: list[tuple[Index, Index]] = []
    apart: list[tuple[Index, Index]] = []

    @property
    def exact_resolution(self) -> Fraction:
        """The decimal that the resolution prints as, so that 0.1 is a tenth."""
        return Fraction(repr(float(self.resolution)))

    def at(self, resolution: Fraction) -> "Problem":
        """This problem at a resolution that need not be a decimal, for solvers and the checker.

        >>> Problem().at(Fraction(1, 3)).exact_resolution
        Fraction(1, 3)
        """
        fields = asdict(self)
        fields.update(resolution=float(resolution), fraction=resolution)
        return _FractionalProblem(**fields)

    @property
    def oriented(self) -> bool:
        """Whether an edge points from its source to its target."""
        return self.directed or self.bipartite

    @property
    def counted(self) -> bool:
        """Whether the number of communities is constrained."""
        return self.communities is not None or self.max_communities is not None

    @property
    def constrained(self) -> bool:
        """Whether some partitions are ruled out."""
        return self.counted or bool(self.together or self.apart)

    def count_range(self, size: int) -> tuple[int, int]:
        """The fewest and the most communities that a partition of `size` nodes may have."""
        return self.communities or 1, min(
            self.communities or size, self.max_communities or size, size
        )


class _FractionalProblem(Problem, frozen=True, kw_only=True):
    """A problem whose `resolution` only approximates `fraction`. It has no form in JSON."""

    fraction: Fraction

    @property
    def exact_resolution(self) -> Fraction:
        return self.fraction
