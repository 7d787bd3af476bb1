"""The options that say what to read and which problem to pose, and the reading itself."""

import sys
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from modmax.formats.load import load
from modmax.formats.options import Posing, Reading
from modmax.formats.partitions.partition import read_partition, read_truth
from modmax.formats.registry import FORMATS
from modmax.model.document import Document
from modmax.model.errors import InputError
from modmax.model.network import MAX_NODES, MAX_RESOLUTION
from modmax.model.record import with_given

from .messages import program

STANDARD_INPUT = "-"

_reading = partial(Option, rich_help_panel="Reading")
_problem = partial(Option, rich_help_panel="Problem")

File = Annotated[
    str,
    Argument(
        metavar="[FILE]",
        help="FILE is a network or a document. The default, -, is standard input.",
    ),
]
Files = Annotated[
    list[str] | None,
    Argument(
        metavar="[FILE]...",
        help="Each FILE is a network or a document. The default, -, is standard input.",
    ),
]
Truth = Annotated[
    str | None,
    Option(metavar="FILE|ATTRIBUTE", help="Known groups to compare the partition with."),
]
_FORMAT_NAMES = tuple(FORMATS)
Format = Literal[_FORMAT_NAMES]  # type: ignore[valid-type]


@dataclass(frozen=True)
class ReadingOptions:
    """How to read a network file."""

    format: Annotated[
        Format | None,
        _reading(metavar="NAME", help="The network's format, if its content does not tell."),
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
    unweighted: Annotated[
        bool, _reading("--unweighted", help="Give every distinct pair the weight 1.")
    ] = False

    def load(self, file: str, posing: Posing, *, trust_claims: bool = False) -> Document:
        """Read a network or a document, but never wait for one to be typed."""
        if file == STANDARD_INPUT and (sys.stdin is None or sys.stdin.isatty()):
            raise InputError(
                f"no input. Usage: {program()} [OPTIONS] FILE, or pipe one in; --help tells more"
            )
        return load(file, Reading(**asdict(self)), posing, trust_claims=trust_claims)


@dataclass(frozen=True)
class ProblemOptions:
    """Which modularity to maximise, and over which partitions."""

    resolution: Annotated[
        float | None,
        _problem(
            metavar="X",
            min=0,
            max=MAX_RESOLUTION,
            help="Multiplies the null term. Higher values give smaller communities. Default: 1.",
        ),
    ] = None
    directed: Annotated[
        bool | None,
        _problem(
            "--directed/--undirected",
            help="Whether edges have a direction. By default they do if the file says so.",
        ),
    ] = None
    bipartite: Annotated[
        bool, _problem("--bipartite", help="Edges join two sides: use Barber's modularity.")
    ] = False
    signed: Annotated[
        bool, _problem("--signed", help="Allow negative weights, which push nodes apart.")
    ] = False
    communities: Annotated[
        int | None, _problem(metavar="K", min=1, max=MAX_NODES, help="Exactly K communities.")
    ] = None
    max_communities: Annotated[
        int | None, _problem(metavar="K", min=1, max=MAX_NODES, help="At most K communities.")
    ] = None
    together: Annotated[
        Path | None,
        _problem(metavar="FILE", help="Pairs of names, one per line, that share a community."),
    ] = None
    apart: Annotated[
        Path | None,
        _problem(metavar="FILE", help="Pairs of names, one per line, that do not."),
    ] = None

    def posing(self) -> Posing:
        """The options as the library takes them."""
        return Posing(**asdict(self))


@dataclass(frozen=True)
class Inputs:
    """All that turns a file into a document."""

    reading: ReadingOptions
    problem: ProblemOptions
    partition: Annotated[
        str | None,
        _reading(metavar="FILE|ATTRIBUTE", help="A partition of your own, to score or improve."),
    ] = None

    def load(self, file: str) -> Document:
        """The file's document, with the partition that was given."""
        document = self.reading.load(file, self.problem.posing())
        if self.partition is None:
            return document
        labels = read_partition(self.partition, document, encoding=self.reading.encoding)
        return with_given(document, labels, f"--partition {self.partition}")

    def truth(self, spec: str | None, document: Document) -> list[str] | None:
        """Each node's known group, if --truth was given."""
        return read_truth(spec, document, encoding=self.reading.encoding) if spec else None
