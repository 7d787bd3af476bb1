"""The way in: from a file or pipe that holds a network or a document, to a document."""

import os
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext

from ..base.errors import InputError
from ..document.document import Document
from .document.codec import decode
from .options import Posing, Reading
from .origin import notes_on_success
from .problem import require_same
from .source import Source


@notes_on_success()
def load(
    source: str | os.PathLike[str] | Sequence[str | os.PathLike[str]],
    reading: Reading = Reading(),  # noqa: B008 (frozen)
    posing: Posing = Posing(),  # noqa: B008 (frozen)
    *,
    trust_claims: bool = False,
    layers: Sequence[str] = (),
    parsing: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> Document:
    """Read a network or a document from a path, or a layer from each of several paths.

    The path "-" is standard input. All the work on a network, once its bytes have come, is done
    within `parsing()`. `layers` may name the layer of each path.
    """
    if reading.unweighted and reading.weight is not None and not posing.signed:
        raise InputError("--weight and --unweighted contradict each other; pass one")
    paths = [source] if isinstance(source, str | os.PathLike) else list(source)
    if len(paths) != 1 or layers:
        if not paths or not posing.layers or paths.count("-") > 1:
            raise InputError("give one file, or with --layers a different one for each layer")
        contents = [Source.fetch(path, reading.encoding) for path in paths]
        with parsing():
            from .read import read_layers

            return read_layers(contents, reading, posing, layers)
    content = Source.fetch(paths[0], reading.encoding)
    if not content.is_document:
        with parsing():
            from .read import read_network  # late, since most stages are given a document

            found = read_network(content, reading, posing)
        if isinstance(found, Document):
            return found
        content = found
    document = decode(content.utf8, content.name, trust_claims=trust_claims)
    require_same(document, reading, posing, content)
    return document
