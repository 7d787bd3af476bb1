"""One file for each command. Its function `command` gives the options, and the docstring the help."""

import inspect
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

NAMES = (
    "solve",
    "bound",
    "verify",
    "export",
    "plot",
    "lp",
    "round",
    "sdp",
    "cut",
    "refine",
    "merge",
)


def function_of(name: str) -> Callable[..., None]:
    """Import one command, and with it only the part of the library that it uses."""
    function: Callable[..., None] = import_module(f".{name}", __name__).command
    return function


class Manual(NamedTuple):
    """A command's docstring in parts, for its help and its man page."""

    summary: str
    paragraphs: list[str]
    examples: list[str]

    @classmethod
    def of(cls, function: Callable[..., None]) -> "Manual":
        """Take apart a docstring that ends with `Examples:`."""
        prose, _, examples = (inspect.getdoc(function) or "").partition("\n\nExamples:\n")
        summary, *paragraphs = (" ".join(paragraph.split()) for paragraph in prose.split("\n\n"))
        return cls(summary, paragraphs, [line.strip() for line in examples.splitlines()])

    @property
    def help(self) -> str:
        """What --help prints above the options."""
        return "\n\n".join([self.summary, *self.paragraphs])

    @property
    def epilog(self) -> str:
        """What --help prints below the options."""
        return "\n  ".join(["Examples:", *self.examples])
