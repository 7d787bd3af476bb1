"""What a reader hands over: a network as it stands in the file."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Flags, Floats, Ints
from ..base.errors import InputError
from ..problem.network import Attribute
from .names import numbered, shown
from .origin import Origin

NO_EDGES = "there is no edge of any weight, and modularity is undefined without edges"
PASS_LAYERS = "pass --layers ordered, categorical or shared"

_SIDE_ATTRIBUTES = ("bipartite", "type")  # as networkx and igraph name them


class EdgelessError(InputError):
    """An input has no edges, which will do only for one layer among several."""

    def __init__(self, origin: Origin, message: str = NO_EDGES) -> None:
        super().__init__(*origin.error(message).args)


@dataclass(frozen=True)
class Layers:
    """The layers of a draft. An edge whose two ends lie in different layers is a coupling."""

    names: list[str]  # also of those without edges
    of_source: Ints  # for each edge, a position in `names`
    of_target: Ints
    by_value: bool = True  # whether names that are numbers or dates give the order
    may_merge: bool = True  # without --layers; if not, the input is then refused
    is_listed: bool = False  # by the caller, who needs no note unless something is surprising
    origins: list[str] | None = None  # the input of each layer, if each has its own

    @classmethod
    def labelled(
        cls,
        labels: Sequence[str],
        target_labels: Sequence[str] | None = None,
        declared: Sequence[str] = (),
        *,
        may_merge: bool = True,
    ) -> "Layers":
        """From a label for each edge, or for each of its ends. Declared layers come first."""
        names, places = numbered([*declared, *labels, *(target_labels or ())])
        of_source = places[len(declared) : len(declared) + len(labels)]
        return cls(names, of_source, places[len(places) - len(labels) :], may_merge=may_merge)


@dataclass(kw_only=True)
class Draft:
    """A network as it was found. Names and pairs may repeat, and weights may be zero."""

    names: list[str]
    source: ArrayLike  # positions in `names`
    target: ArrayLike
    weight: ArrayLike | None = None  # 1 for every edge
    attributes: dict[str, list[Attribute]] = field(default_factory=dict)
    places: Sequence[Sequence[Attribute]] = ()  # where the file draws each node, across and up
    directed: bool = False  # whether the input says that it is
    both_ways: ArrayLike = False  # whether the input says that an edge is undirected: each, or all
    sides: ArrayLike | None = None  # true for the nodes of the second side
    layers: Layers | None = None
    is_matrix: bool = False  # whether its loops are entries on a diagonal
    origin: str = "the network"  # its name in messages
    lines: Sequence[int] | None = None  # the line on which each edge stands

    def columns(self) -> tuple[Ints, Ints, Floats]:
        """Source, target and weight as arrays."""
        source, target = np.asarray(self.source, np.int32), np.asarray(self.target, np.int32)
        weight = np.ones(len(source)) if self.weight is None else self.weight
        return source, target, np.asarray(weight, np.float64)

    def only(self, kept: Flags) -> "Draft":
        """The same nodes and layers, with some of the edges."""
        source, target, weight = self.columns()
        if layers := self.layers:
            layers = replace(
                layers, of_source=layers.of_source[kept], of_target=layers.of_target[kept]
            )
        return replace(
            self,
            source=source[kept],
            target=target[kept],
            weight=weight[kept],
            both_ways=np.broadcast_to(self.both_ways, kept.shape)[kept],
            layers=layers,
            lines=None if self.lines is None else np.asarray(self.lines)[kept].tolist(),
        )

    def second_side(self) -> Flags:
        """Whether each node is on the second side, by the file's layout or by an attribute."""
        if self.sides is not None:
            return np.asarray(self.sides, np.bool_)
        for wanted in _SIDE_ATTRIBUTES:
            for name, values in self.attributes.items():
                if name.lower() == wanted and len(kinds := set(values)) == 2 and None not in kinds:
                    second = max(kinds, key=str)
                    return np.array([value == second for value in values])
        raise self.error(
            "--bipartite needs the two sides: give every node a 'bipartite' or 'type' attribute "
            "with one of two values, or give an edge list, a matrix or a two-mode Pajek file"
        )

    def error(self, message: str, edge: int | None = None) -> InputError:
        """An error about the network, or about one of its edges."""
        if edge is None:
            return Origin(self.origin).error(message)
        ends = (self.names[np.asarray(end)[edge]] for end in (self.source, self.target))
        origin = self.origin
        if self.layers and self.layers.origins:
            origin = self.layers.origins[self.layers.of_source[edge]]
        line = None if self.lines is None else self.lines[edge] or None  # 0 where it is not known
        return Origin(origin).error(
            f"the edge from {' to '.join(map(shown, ends))} {message}", line
        )

    def note(self, message: str) -> None:
        """Tell of a guess or a surprise."""
        Origin(self.origin).note(message)
