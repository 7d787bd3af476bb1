"""The options that say where the answer goes, and the writing itself."""

import os
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

from modmax.formats.document.codec import encode
from modmax.model.document import Document
from modmax.model.options import Option
from modmax.running.files import partial_path, replacing, require_writable

from . import messages
from .signals import watch

_STANDARD_OUTPUT = 1

_output = partial(Option, group="Output")

# These two are answered before a command is called.
Version = Annotated[bool, _output(help="Print the version.")]
Help = Annotated[bool, _output(flags=("-h", "--help"), help="Print the help.")]


@dataclass
class Output:
    """Where the answer goes, and how much is said on the way."""

    path: Annotated[
        Path | None,
        _output(
            flags=("-o", "--output"),
            metavar="FILE",
            help="Write to FILE, whole or not at all. A name that ends in .gz compresses.",
        ),
    ] = None
    quiet: Annotated[
        bool, _output(flags=("-q", "--quiet"), help="Say nothing unless it fails.")
    ] = False
    verbose: Annotated[
        bool, _output(flags=("-v", "--verbose"), help="Log the work as it goes.")
    ] = False
    version: Version = False
    help: Help = False

    def __post_init__(self) -> None:
        messages.set_volume(quiet=self.quiet, verbose=self.verbose)
        if self.path == Path("-"):
            self.path = None
        if self.path:
            require_writable(self.path)

    @property
    def at_terminal(self) -> bool:
        """Whether a person reads the answer as it is written."""
        return self.path is None and os.isatty(_STANDARD_OUTPUT)

    @property
    def suffix(self) -> str:
        """The format that the name of the file suggests, such as "csv" for a.CSV.gz."""
        name = self.path.name if self.path else ""
        return Path(name.lower().removesuffix(".gz")).suffix[1:]

    def write(self, data: bytes) -> None:
        """Write the whole answer."""
        if self.path is None:
            write_standard_output(data)
            return
        path = partial_path(self.path) if watch.dying else self.path
        with replacing(path) as file:
            file.write(data)
        if path != self.path:
            messages.tell(f"interrupted; the answer so far is in {path}")

    def pass_on(self, document: Document, file: str) -> None:
        """Write a document for the next stage, or its report for a person."""
        if not self.at_terminal:
            self.write(encode(document))
            return
        from .report import Entry, readable

        self.write(readable([Entry.of(file, document)], styled=True))
        messages.tell("to keep the document, add -o FILE or pipe it to another command")


def write_standard_output(data: bytes) -> None:
    """Write all of `data`, or raise.

    Not through sys.stdout, which may be unbuffered and then writes only a part if signalled, and
    which would try a failed write again at exit.
    """
    try:
        with open(_STANDARD_OUTPUT, "wb", closefd=False) as stream:
            stream.write(data)
    except OSError as error:
        raise OSError(error.errno, error.strerror, "standard output") from error
