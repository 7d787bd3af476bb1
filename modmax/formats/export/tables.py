"""Partitions as lines of text."""

import re
from collections.abc import Iterator

from ...model.document import Document
from ..names import escape

# A name that already starts with the guard gets another, so that a reader can take one off.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# Beyond what RFC 4180 quotes: other locales split at tab or semicolon, and some readers trim.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^\s|\s$|^$')


def write_tsv(document: Document, membership: list[int]) -> Iterator[str]:
    """Name and community, with no header."""
    for name, community in zip(document.network.nodes, membership, strict=True):
        yield f"{escape(name)}\t{community}\n"


def write_csv(document: Document, membership: list[int]) -> Iterator[str]:
    """Name and community under a header, such that a spreadsheet runs no name as a formula."""
    yield "name,community\n"
    for name, community in zip(document.network.nodes, membership, strict=True):
        cell = f"'{name}" if _FORMULA.match(name) else name
        if _NEEDS_QUOTES.search(cell):
            cell = '"' + cell.replace('"', '""') + '"'
        yield f"{cell},{community}\n"


def write_groups(document: Document, membership: list[int]) -> Iterator[str]:
    """The names of one community on each line."""
    groups: list[list[str]] = [[] for _ in range(max(membership) + 1)]
    for name, community in zip(document.network.nodes, membership, strict=True):
        groups[community].append(escape(name))
    for names in groups:
        yield "\t".join(names) + "\n"


def write_clu(document: Document, membership: list[int]) -> Iterator[str]:
    """Pajek's partition: the community of each node in order, counted from 1."""
    yield f"*Vertices {len(membership)}\n"
    for community in membership:
        yield f"{community + 1}\n"
