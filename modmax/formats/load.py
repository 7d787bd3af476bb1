"""The way in: from a file or pipe that holds a network or a document, to a document."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

from ..model.document import Document
from ..model.errors import InputError
from .archive import is_archive, unpack
from .assemble import assemble, options_in_force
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
    parsing: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> Document:
    """Read a network or a document from a path, or from standard input for "-".

    All the work on a network, once its bytes have come, is done within `parsing()`.
    """
    if reading.unweighted and reading.weight is not None and not posing.signed:
        raise InputError("--weight and --unweighted contradict each other; pass one")
    content = Source.fetch(source, reading.encoding)
    with nullcontext() if content.is_document else parsing(), options_in_force(reading, posing):
        content, nodes = content.unpacked(), None
        if is_archive(content):
            content, nodes = unpack(content)
        if (found := sniff(content, reading)) != DOCUMENT:
            draft = _read(content, found, reading, posing)
            return assemble(_with_nodes(draft, nodes) if nodes else draft, reading, posing)
    document = decode(content.utf8, content.name, trust_claims=trust_claims)
    require_same(document, reading, posing, content)
    return document


def _with_nodes(draft: Draft, nodes: Source) -> Draft:
    from .tables.nodes import with_nodes  # late, like the readers
    from .tables.splitting import split

    nodes.check_cells()
    return with_nodes(draft, split(nodes)) if nodes.text.strip() else draft


def _read(content: Source, name: str, reading: Reading, posing: Posing) -> Draft:
    format = FORMATS[name]
    if not format.has_columns and (reading.source, reading.target) != (None, None):
        raise content.error(f"--source and --target choose columns, and {name} files have none")
    if not (format.has_columns or format.has_attributes) and reading.weight is not None:
        raise content.error(f"{name} files have no columns or attributes for --weight to choose")
    if posing.signed:  # --unweighted then keeps the sign of each weight
        reading = replace(reading, unweighted=False)
    return reader(name).read(content, reading, posing)
