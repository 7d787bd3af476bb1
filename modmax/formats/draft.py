"""What a reader hands over: a network as it stands in the file."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError
from ..problem.network import Attribute
from .names import shown
from .origin import Origin

NO_EDGES = "there is no edge of any weight, and modularity is undefined without edges"


@dataclass(kw_only=True)
class Draft:
    """A network as it was found. Names and pairs may repeat, and weights may be zero."""

    names: list[str]
    source: ArrayLike  # positions in `names`
    target: ArrayLike
    weight: ArrayLike | None = None  # 1 for every edge
    attributes: dict[str, list[Attribute]] = field(default_factory=dict)
    directed: bool = False  # whether the input says that it is
    both_ways: ArrayLike = False  # whether the input says that an edge is undirected: each, or all
    sides: ArrayLike | None = None  # true for the nodes of the second side
    is_matrix: bool = False  # whether its loops are entries on a diagonal
    origin: str = "the network"  # its name in messages
    lines: Sequence[int] | None = None  # the line on which each edge stands

    def error(self, message: str, edge: int | None = None) -> InputError:
        """An error about the network, or about one of its edges."""
        if edge is None:
            return Origin(self.origin).error(message)
        ends = (self.names[np.asarray(end)[edge]] for end in (self.source, self.target))
        return Origin(self.origin).error(
            f"the edge from {' to '.join(map(shown, ends))} {message}",
            None if self.lines is None else self.lines[edge],
        )

    def note(self, message: str) -> None:
        """Tell of a guess or a surprise."""
        Origin(self.origin).note(message)
