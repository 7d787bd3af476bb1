"""The options that say where the answer goes, and the writing itself."""

import os
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

from modmax.base.options import Option
from modmax.document.document import Document
from modmax.formats.document.codec import encode
from modmax.running.files import is_stream, partial_path, replacing, require_writable

from . import messages
from .signals import watch
from .suffixes import note_mismatch, suffix_of

_STANDARD_OUTPUT = 1
_BOLD = "\x1b[1m{}\x1b[0m"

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
        self._expecting = False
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
        """The format that the name of the file suggests."""
        return suffix_of(self.path)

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

    def write_lines(self, lines: list[str], *, heading: bool = False) -> None:
        """Write the whole answer, whose first line may be a heading for a person."""
        self.write(_text(lines, bold=heading and self.at_terminal))

    def expect_document(self) -> None:
        """Say, once, if the name of the file suggests anything but a document."""
        if not self._expecting:
            self._expecting = True
            note_mismatch(self.path, "a JSON document", "json", {})

    def pass_on(self, document: Document, file: str) -> None:
        """Write a document for the next stage, and its report if a person is there to read it."""
        self.expect_document()
        if not self.at_terminal:
            self.write(encode(document))
        beside_file = self.path is not None and not is_stream(self.path) and not self.quiet
        shown = self.at_terminal or (beside_file and os.isatty(_STANDARD_OUTPUT))
        if not (shown or self.verbose):
            return
        from .report.entry import Entry
        from .report.single import as_report

        lines = as_report(Entry.of(file, document), document)
        if shown:
            write_standard_output(_text(lines, bold=True))
        else:
            for line in lines[1:]:
                messages.log(line)
        messages.log(f"finished after {watch.elapsed():.1f} s")
        if self.at_terminal:
            messages.tell("to keep the document, add -o FILE or pipe it to another command")


def _text(lines: list[str], *, bold: bool) -> bytes:
    heading, *rest = lines
    if bold and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
        heading = _BOLD.format(heading)
    return "".join(f"{line}\n" for line in (heading, *rest)).encode()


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
