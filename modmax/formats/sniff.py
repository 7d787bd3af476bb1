"""Telling the format of an input from its content."""

import re
from importlib import import_module
from typing import Protocol, cast

from .draft import Draft
from .options import Posing, Reading
from .registry import FORMATS
from .source import Source

DOCUMENT = "document"

_MODMAX = r'"format"\s*:\s*"modmax"'
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it through zstdcat",
    rb"(?s).{257}ustar[ \0]": "a tar archive; unpack it, and give the file that holds the network",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the real file with git lfs pull",
    rb"\s*(strict\s+)?(di)?graph(\s+\S+)?\s*\{(?![}'])": "Graphviz DOT; convert it with gv2gml",
    rb"(?i)\s*dl[\s,]+n[rc]?\s*=": "UCINET DL; export it as Pajek or CSV",
    rb"(?i)nodedef>": "GDF; export it as GEXF or CSV",
}


class Reader(Protocol):
    """What a module in `networks` provides."""

    def fits(self, source: Source) -> bool:
        """Whether the input is in this format, given that it is in no earlier one."""

    def read(self, source: Source, reading: Reading, posing: Posing) -> Draft:
        """The network in the input."""


def reader(format: str) -> Reader:
    """The module of a format. It is imported late, since a document needs none."""
    return cast(Reader, import_module(f".networks.{FORMATS[format].module}", __package__))


def sniff(source: Source, named: str | None) -> str:
    """DOCUMENT for a document, else the format that the user named, else the one that fits."""
    if source.data.startswith(b'{"format":"modmax"'):
        return DOCUMENT
    if named == "xlsx" or source.is_zip:
        return "xlsx"
    for signature, kind in _FOREIGN.items():
        if not named and re.match(signature, source.data):
            raise source.error(f"this is {kind}")
    text = source.text
    if not text or text.isspace():
        raise source.error("the input is empty")
    if re.match(r'\s*\{\s*(?:"[^"]*(?:"\s*(?::|\Z)|\Z)|\}?\s*\Z)', text):
        is_network = re.search(r'"nodes"\s*:\s*\[', text) and not re.search(_MODMAX, text)
        return (named or "node-link") if is_network else DOCUMENT
    if named:
        return named
    if re.match(r"\s*\[\s*(?:[\[{]|\]\s*\Z)", text):
        raise source.error("this JSON is a list, not an object with 'nodes' and 'edges'")
    return next(name for name in FORMATS if reader(name).fits(source))
