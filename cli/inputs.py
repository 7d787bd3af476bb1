"""A command's input files, and the reading of them."""

import sys
from dataclasses import dataclass
from typing import Annotated

from modmax.base.errors import InputError
from modmax.base.figures import counted
from modmax.base.options import Option
from modmax.document.document import Document
from modmax.formats.load import load
from modmax.formats.options import Given, Groups, Posing, Reading
from modmax.record.results import with_given

from .messages import log, program
from .parsing import words_of
from .signals import watch

STANDARD_INPUT = "-"

File = Annotated[
    str,
    Option(
        positional=True,
        metavar="[FILE]",
        help="FILE is a network or a document. The default, -, is standard input. With --layers, "
        "each layer may have a FILE of its own.",
    ),
]
Files = Annotated[
    list[str] | None,
    Option(
        positional=True,
        metavar="[FILE]...",
        help="Each FILE is a network or a document. The default, -, is standard input.",
    ),
]


class ReadingOptions(Reading):
    """How a command reads a network file."""

    def load(
        self, file: str | list[str], posing: Posing, *, trust_claims: bool = False
    ) -> Document:
        """Read a network or a document, but never wait for one to be typed."""
        paths = words_of(file) if isinstance(file, str) else file
        if len(paths) > 1 and not posing.layers:
            from modmax.formats.draft import PASS_LAYERS

            raise InputError(
                f"takes one FILE, but was also given '{paths[1]}'; for layers, {PASS_LAYERS}"
            )
        if STANDARD_INPUT in paths and (sys.stdin is None or sys.stdin.isatty()):
            raise InputError(
                f"no input. Usage: {program()} [OPTIONS] FILE, or pipe one in; --help tells more"
            )
        document = load(paths, self, posing, trust_claims=trust_claims, parsing=watch.parsing)
        nodes, edges = len(document.network.nodes), len(document.network.weight)
        log(f"read {counted(nodes, 'node')} and {counted(edges, 'edge')}")
        return document


@dataclass(frozen=True)
class Inputs:
    """All that turns a file into a document."""

    reading: ReadingOptions
    problem: Posing
    partition: Given = None

    def load(self, file: str) -> Document:
        """The file's document, with the partition that was given."""
        document = self.reading.load(file, self.problem)
        if self.partition is None:
            return document
        from modmax.formats.partitions.partition import read_partition

        labels = read_partition(str(self.partition), document, encoding=self.reading.encoding)
        return with_given(document, labels, f"--partition {self.partition}")

    def truth(self, spec: Groups | None, document: Document) -> list[str] | None:
        """Each node's known group, if --truth was given."""
        if not spec:
            return None
        from modmax.formats.partitions.partition import read_truth

        return read_truth(str(spec), document, encoding=self.reading.encoding)
