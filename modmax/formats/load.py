"""The way in: from a file or pipe that holds a network or a document, to a document."""

import os
from dataclasses import replace

from ..model.document import Document
from ..model.errors import InputError
from .assemble import assemble
from .document.codec import decode
from .draft import Draft
from .options import Posing, Reading
from .origin import notes_on_success
from .problem import require_same
from .registry import FORMATS
from .sniff import DOCUMENT, reader, sniff
from .source import Source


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
        draft = _read(content, found, reading, posing)
        return assemble(draft, reading, posing)
    document = decode(content.utf8, content.name, trust_claims=trust_claims)
    require_same(document, reading, posing, content)
    return document


def _read(content: Source, name: str, reading: Reading, posing: Posing) -> Draft:
    format = FORMATS[name]
    if not format.has_columns and (reading.source, reading.target) != (None, None):
        raise content.error(f"--source and --target choose columns, and {name} files have none")
    if not (format.has_columns or format.has_attributes) and reading.weight is not None:
        raise content.error(f"{name} files have no columns or attributes for --weight to choose")
    if posing.signed:  # --unweighted then keeps the sign of each weight
        reading = replace(reading, unweighted=False)
    return reader(name).read(content, reading, posing)
