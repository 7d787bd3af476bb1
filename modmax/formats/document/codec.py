"""The document as JSON."""

from typing import Any

import msgspec

from ...document.certificate import Leaf
from ...document.document import Document
from ...document.version import VERSION
from ..json_text import parse_json
from ..names import relayed
from ..origin import Origin
from .consistency import check_structure, checked_claims


class _Heading(msgspec.Struct):
    """What every version of the document begins with."""

    format: Any = None
    version: Any = None


def encode(document: Document) -> bytes:
    """One line of compact JSON."""
    return msgspec.json.encode(document) + b"\n"


def decode(data: bytes, name: str, *, trust_claims: bool = False) -> Document:
    """Read a document that kernels can index with and, unless trusted, whose claims hold."""
    origin = Origin(name)
    if not data or data.isspace():
        raise origin.error("the input is empty")
    try:
        document = parse_json(data, Document, origin)
    except msgspec.ValidationError as error:
        raise origin.error(_mismatch(data, error, origin)) from None
    check_structure(document, origin)
    return document if trust_claims else checked_claims(document, origin)


def schema() -> dict[str, Any]:
    """The JSON Schema of the document."""
    (root, leaf), definitions = msgspec.json.schema_components([Document, Leaf])
    definitions["Certificate"]["properties"]["leaves"]["items"] = leaf
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **root, "$defs": definitions}


def _mismatch(data: bytes, error: msgspec.ValidationError, origin: Origin) -> str:
    try:
        heading = parse_json(data, _Heading, origin)
    except msgspec.ValidationError:
        heading = _Heading()
    if heading.format != "modmax":
        return "this JSON is neither a modmax document nor a network with 'nodes' and 'edges'"
    if isinstance(heading.version, int) and heading.version > VERSION:
        return (
            f"the document has format version {heading.version}, "
            f"but this modmax reads up to version {VERSION}; upgrade modmax"
        )
    return f"the document is inconsistent: {relayed(str(error))}"
