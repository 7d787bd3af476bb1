"""How to read a file, and which problem to pose on it."""

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from typing import Annotated, Any

from ..base.options import Option
from ..problem.network import MAX_NODES, Layering, ObjectiveName, Problem
from ..problem.objectives import OBJECTIVES
from .registry import FORMATS

PairSource = str | os.PathLike[str] | Iterable[tuple[Hashable, Hashable]]
Groups = str | os.PathLike[str] | Mapping[Any, Hashable] | Iterable[Any]

_reading = partial(Option, group="Reading")
_problem = partial(Option, group="Problem")

Given = Annotated[
    Groups | None,
    _reading(
        metavar="FILE|ATTRIBUTE",
        help="A partition of your own, to score or improve.",
        python_help="A partition of your own, to score or improve: a label for each node in the "
        "graph's order, a dict or Series from node to community, a collection of nodes for each "
        "community, a clustering of igraph, a node attribute, or a path.",
    ),
]
Truth = Annotated[
    Groups | None,
    Option(
        metavar="FILE|ATTRIBUTE",
        help="Known groups to compare the partition with.",
        python_help="Known groups to compare the partition with, in any form that a function "
        "takes as `partition`.",
    ),
]
Original = Annotated[
    str | list[str] | Any,
    Option(
        metavar="FILE",
        help="Also check that the document is about this network. If each layer has a file, give "
        "the option once for each.",
        python_help="Also check that the claims are about this graph or path. The options for "
        "reading then apply to it.",
    ),
]


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read a network. What is None is worked out from the file."""

    format: Annotated[
        str | None,
        _reading(
            metavar="NAME",
            choices=tuple(FORMATS),
            help="The network's format, if its content does not tell.",
        ),
    ] = None
    encoding: Annotated[
        str | None,
        _reading(metavar="NAME", help="The encoding of text files. By default it is detected."),
    ] = None
    source: Annotated[
        str | None, _reading(metavar="COLUMN", help="The column in which edges start.")
    ] = None
    target: Annotated[
        str | None, _reading(metavar="COLUMN", help="The column in which edges end.")
    ] = None
    weight: Annotated[
        str | None,
        _reading(metavar="COLUMN", help="The column or edge attribute that holds the weights."),
    ] = None
    layer: Annotated[
        str | None,
        _reading(
            metavar="COLUMN",
            help="The column or edge attribute that names each edge's layer. Default: one called "
            "layer.",
        ),
    ] = None
    window: Annotated[
        str | None,
        _reading(
            metavar="WIDTH",
            help="Take the layers as times, and make a layer of each window of this width: a "
            "number, or for dates and seconds one such as 30min, 1h, 7d or 1mo.",
            python_help="Take the layers as times, and make a layer of each window of this width: "
            "a number, a timedelta, or a string such as '30min', '1h', '7d' or '1mo'.",
        ),
    ] = None
    unweighted: Annotated[bool, _reading(help="Give every distinct pair the weight 1.")] = False
    loops: Annotated[
        str | None,
        _reading(
            metavar="NAME",
            choices=("twice", "once", "drop"),
            help="How often an undirected loop, or an entry on a matrix's diagonal, counts in a "
            "degree. Default: twice.",
        ),
    ] = None

    def __post_init__(self) -> None:
        width: object = self.window  # Python's callers need not give a string
        if isinstance(width, timedelta):
            width = f"{width.total_seconds()}s"
        object.__setattr__(self, "window", None if width is None else str(width))


@dataclass(frozen=True, kw_only=True)
class Posing:
    """The problem as the user names it. What is None or False was not named."""

    objective: Annotated[
        ObjectiveName | None,
        _problem(
            metavar="NAME",
            help="What to maximise: modularity (the default); cpm, the constant Potts model, which "
            "needs a resolution; or rubinov-sporns, a modularity for signed weights.",
        ),
    ] = None
    resolution: Annotated[
        float | None,
        _problem(
            metavar="X",
            help="Multiplies the null term. Higher values give smaller communities. Default: 1, "
            "but none for cpm, where it is the density that a community must exceed.",
        ),
    ] = None
    directed: Annotated[
        bool | None,
        _problem(
            flags=("--directed", "--undirected"),
            help="Whether edges have a direction. By default they do if the input says so.",
        ),
    ] = None
    bipartite: Annotated[bool, _problem(help="Edges join two sides: use Barber's modularity.")] = (
        False
    )
    signed: Annotated[bool, _problem(help="Allow negative weights, which push nodes apart.")] = (
        False
    )
    layers: Annotated[
        Layering | None,
        _problem(
            metavar="KIND",
            help="The network has layers: ordered couples each to the next, categorical couples "
            "all, and shared seeks one partition for all of them.",
        ),
    ] = None
    coupling: Annotated[
        float | None,
        _problem(
            metavar="W",
            help="The weight that ties a node to itself in a coupled layer. Default: 1.",
        ),
    ] = None
    communities: Annotated[
        int | None, _problem(metavar="K", min=1, max=MAX_NODES, help="Exactly K communities.")
    ] = None
    max_communities: Annotated[
        int | None, _problem(metavar="K", min=1, max=MAX_NODES, help="At most K communities.")
    ] = None
    min_size: Annotated[
        int | None,
        _problem(metavar="N", min=1, max=MAX_NODES, help="At least N nodes in each community."),
    ] = None
    max_size: Annotated[
        int | None,
        _problem(metavar="N", min=1, max=MAX_NODES, help="At most N nodes in each community."),
    ] = None
    together: Annotated[
        PairSource | None,
        _problem(
            metavar="FILE",
            help="Pairs of names, one per line, that share a community.",
            python_help="Pairs of nodes that share a community, or the path of a file of them.",
        ),
    ] = None
    apart: Annotated[
        PairSource | None,
        _problem(
            metavar="FILE",
            help="Pairs of names, one per line, that do not.",
            python_help="Pairs of nodes that do not, or the path of a file of them.",
        ),
    ] = None
    default_resolution: float | None = None  # for a network, from a stage that chooses its own
    is_settled: bool = False  # by a document, with whose network the one that is read is compared

    @classmethod
    def like(cls, problem: Problem) -> "Posing":
        """How to read a network that is to be compared with that of a document."""
        return cls(
            directed=problem.directed,
            bipartite=problem.bipartite,
            signed=problem.signed,
            layers=problem.layers,
            coupling=problem.coupling if problem.coupled else None,
            is_settled=True,
        )

    def __post_init__(self) -> None:
        if self.objective and OBJECTIVES[self.objective].signed:
            object.__setattr__(self, "signed", True)
