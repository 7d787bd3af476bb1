"""Telling the format of an input from its content."""

import re
from importlib import import_module
from typing import Protocol, cast

from .draft import Draft, EdgelessError
from .options import Posing, Reading
from .registry import FORMATS
from .source import Source

DOCUMENT = "document"

_MODMAX = re.compile(r'"format"\s*+:\s*+"modmax"')
_OBJECT = r'\s*+\{\s*+(?:"[^"]*+(?:"\s*+(?::|\Z)|\Z)|\}?+\s*+\Z)'  # JSON, perhaps cut off
_NETWORK_KEYS = re.compile(r'"(?:nodes|elements|items|links)"\s*+:\s*+[\[{]')
_LIST = r"\s*+\[\s*+(?:[\[{]|\]\s*+\Z)"
_NOT_ASCII = re.compile(rb"[^\t\n\r -~]")
_SIGNATURE = 128  # bytes within which each binary format has one that is no printable ASCII


class Reader(Protocol):
    """What the module of a format provides."""

    def fits(self, source: Source) -> bool:
        """Whether the input is in this format, given that it is in no earlier one."""

    def read(self, source: Source, reading: Reading, posing: Posing) -> Draft:
        """The network in the input."""


def reader(format: str) -> Reader:
    """The module of a format. It is imported late, since a document needs none."""
    return cast(Reader, import_module(f".{FORMATS[format].module}", __package__))


def sniff(source: Source, reading: Reading) -> str:
    """DOCUMENT for a document, else the format that the user named, else the one that fits."""
    if source.is_document:
        return DOCUMENT
    from .foreign import refuse_binary, refuse_text  # late, like the readers

    named = reading.format
    binary = [name for name, format in FORMATS.items() if format.is_binary]
    if _NOT_ASCII.search(source.data, 0, _SIGNATURE):  # else their readers need not be imported
        for name in binary:
            if reader(name).fits(source):
                return name
    refuse_binary(source)
    if named in binary:
        raise source.error(f"this is no {named} file; its format is detected if none is named")
    text = source.text
    if not text or text.isspace():
        raise EdgelessError(source, "the input is empty")
    if source.starts_with(_OBJECT) and (_MODMAX.search(text) or not _NETWORK_KEYS.search(text)):
        return DOCUMENT
    source.check_cells()
    if named:
        return named
    refuse_text(source)
    if source.starts_with(_LIST) and not reader("cyjs").fits(source):
        raise source.error("this JSON is a list, not an object with 'nodes' and 'edges'")
    chose_columns = any((reading.source, reading.target, reading.weight, reading.layer))
    if source.suffix == "sif" and reading.weight in (None, "2") and reading.layer in (None, "2"):
        chose_columns = any((reading.source, reading.target))  # column 2 is SIF's own
    return next(
        name
        for name, format in FORMATS.items()
        if not (format.is_binary or (format.is_tabular and chose_columns))
        and format.mark in text
        and (source.starts_with(format.opening) or source.suffix == name)
        and reader(name).fits(source)
    )
