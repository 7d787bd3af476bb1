"""From the bytes of a network, in any format and perhaps packed, to its document."""

from dataclasses import replace

from ..document.document import Document
from .assemble import assemble, options_in_force
from .draft import Draft
from .options import Posing, Reading
from .registry import FORMATS
from .sniff import DOCUMENT, reader, sniff
from .source import Source


def read_network(content: Source, reading: Reading, posing: Posing) -> Document | Source:
    """The document of a network. What turns out to be a document is only unpacked."""
    with options_in_force(reading, posing):
        content, nodes = content.unpacked(), None
        if _is_archive(content):
            from .archive import unpack  # late, like the readers

            content, nodes = unpack(content)
        if (found := sniff(content, reading)) == DOCUMENT:
            return content
        draft = _read(content, found, reading, posing)
        return assemble(_with_nodes(draft, nodes) if nodes else draft, reading, posing)


def _is_archive(source: Source) -> bool:
    """Whether the input is a zip of files, and not a workbook or numpy's .npz."""
    if not source.is_zip or "[Content_Types].xml" in source.members:
        return False
    return not all(name.endswith(".npy") and "/" not in name for name in source.members)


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
