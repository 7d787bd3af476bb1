"""What every objective provides. Its terms, its step and its tables all follow from this."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from ...base.arrays import Flags, Floats
from ..layers import Edges
from ..network import Network, Problem


class Expected(NamedTuple):
    """The arc from u to v is expected to weigh sign·resolution·out[u]·into[v]/total.

    An undirected edge is two arcs of half its weight. Where the weights are whole, so are these.
    """

    sign: int
    out: Floats
    into: Floats  # the very same array as `out`, if the arcs of a pair are alike
    total: float


class Formula(ABC):
    """A score: the weight inside communities less what is expected there, over a denominator."""

    title: ClassVar[str]  # in the middle of a sentence
    score_name: ClassVar[str]  # of a partition's value, likewise
    # Whether the score is a share of the weight, in which a node is expected to have a loop too.
    # If not, it has no denominator, and it and the resolution are in units of weight.
    is_modularity: ClassVar[bool]
    signed: ClassVar[bool] = False  # whether it takes negative weights without being told to
    default_resolution: ClassVar[float | None] = 1.0

    @abstractmethod
    def expected(self, edges: Edges, problem: Problem) -> list[Expected]:
        """The null model of one layer."""

    @abstractmethod
    def ill_posed(self, network: Network, problem: Problem) -> str | None:
        """Why the score has no meaning on this network, if it has none."""

    def denominator(self, weight: Floats, sign: int) -> Flags:
        """The edges whose absolute weight divides the terms of one sign, in a modularity.

        That of the positive terms is also what a layer counts for among others.
        """
        return np.asarray(weight != 0)

    def resolution_advice(self, network: Network, problem: Problem) -> str:
        """What to tell a user who gave no resolution, where there is no default."""
        return f"the {self.title} needs --resolution"
