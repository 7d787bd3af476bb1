"""The way in: from a file or pipe that holds a network or a document, to a document."""

import os
from dataclasses import replace
from importlib import import_module

from ..model.document import Document
from ..model.errors import InputError
from .assemble import Draft, assemble
from .document import decode
from .options import FORMATS, Posing, Reading
from .origin import notes_on_success
from .problem import require_same
from .sniff import DOCUMENT, sniff
from .source import Source

# Every other format has a module of its own name.
_MODULES = {
    **dict.fromkeys(("edgelist", "csv", "tsv", "matrix"), "delimited"),
    "node-link": "node_link",
}
_WITH_COLUMNS = ("delimited", "xlsx")
_WITH_NAMED_WEIGHTS = (*_WITH_COLUMNS, "konect", "gml", "graphml", "gexf", "node_link")


@notes_on_success()
def load(
    source: str | os.PathLike[str],
    reading: Reading = Reading(),  # noqa: B008 (frozen)
    posing: Posing = Posing(),  # noqa: B008 (frozen)
    *,
    trust_claims: bool = False,
) -> Document:
    """Read a network or a document from a path, or from standard input for "-"."""
    if reading.format not in (None, *FORMATS):
        raise InputError(f"--format must be one of {', '.join(FORMATS)}, not {reading.format!r}")
    if reading.unweighted and reading.weight is not None and not posing.signed:
        raise InputError("--weight and --unweighted contradict each other; pass one")
    content = Source.open(source, reading.encoding)
    found = sniff(content, reading.format)
    if found != DOCUMENT:
        draft = _read(content, _MODULES.get(found, found), reading, posing)
        return assemble(draft, reading, posing)
    document = decode(content.utf8, content.name, trust_claims=trust_claims)
    require_same(document, reading, posing, content)
    return document


def _read(content: Source, module: str, reading: Reading, posing: Posing) -> Draft:
    if module not in _WITH_COLUMNS and (reading.source, reading.target) != (None, None):
        raise content.error(f"--source and --target choose columns, and {module} files have none")
    if module not in _WITH_NAMED_WEIGHTS and reading.weight is not None:
        raise content.error(f"{module} files have no columns or attributes for --weight to choose")
    if posing.signed:  # --unweighted then keeps the sign of each weight
        reading = replace(reading, unweighted=False)
    draft: Draft = import_module(f".{module}", __package__).read(content, reading, posing)
    return draft
