"""From the bytes of a network, in any format and perhaps packed, to its document."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from ..document.document import Document
from .assemble import assemble, options_in_force
from .draft import Draft, EdgelessError
from .options import Posing, Reading
from .origin import Origin
from .registry import FORMATS
from .sniff import DOCUMENT, reader, sniff
from .source import Source

_PIPE = re.compile(r"/dev/|/proc/|standard input$")


def read_network(content: Source, reading: Reading, posing: Posing) -> Document | Source:
    """The document of a network. What turns out to be a document is only unpacked."""
    with options_in_force(reading, posing):
        found = _draft(content, reading, posing)
        return found if isinstance(found, Source) else assemble(found, reading, posing)


def read_layers(
    contents: Sequence[Source], reading: Reading, posing: Posing, names: Sequence[str] = ()
) -> Document:
    """The document of a network that has a file for each layer. Numbers as `names` order them."""
    with options_in_force(reading, posing):
        origin = Origin(f"{contents[0].name} to {contents[-1].name}")
        return assemble(_stacked(contents, reading, posing, origin, names), reading, posing)


def _draft(content: Source, reading: Reading, posing: Posing) -> Draft | Source:
    content, nodes = content.unpacked(), None
    if _is_archive(content):
        from .archive import unpack  # late, like the readers

        chosen, table = unpack(content, layered=posing.layers is not None)
        members, nodes = list(map(content.member, chosen)), content.member(table) if table else None
        if len(members) > 1:
            return _with_nodes(_stacked(members, reading, posing, content), nodes)
        [content] = members
    if (found := sniff(content, reading)) == DOCUMENT:
        return content
    return _with_nodes(_read(content, found, reading, posing), nodes)


def _stacked(
    contents: Sequence[Source],
    reading: Reading,
    posing: Posing,
    origin: Origin,
    names: Sequence[str] = (),
) -> Draft:
    from .layers.stack import stacked  # late, like the readers

    if reading.layer is not None:
        raise origin.error("each file is a layer, so there is none for --layer to choose")
    drafts = []
    for content in contents:
        try:
            found = _draft(content, replace(reading, window=None), replace(posing, layers=None))
        except EdgelessError:
            found = Draft(names=[], source=[], target=[], origin=content.name)
        if isinstance(found, Source):
            raise found.error("a document cannot be a layer; give the file of its network")
        drafts.append(found)
    own = names or _layer_names([each.name for each in contents])
    return stacked(drafts, own, posing, origin, by_value=bool(names))[0]


def _layer_names(paths: list[str]) -> list[str]:
    """The names of the files without their endings, else their paths, else numbers."""
    bare = [re.sub(r"(\.[a-z]\w*)?(\.(gz|bz2|xz))?$", "", PurePosixPath(p).name) for p in paths]
    for names in (bare, paths):
        if all(names) and len(set(names)) == len(names) and not any(map(_PIPE.match, paths)):
            return names
    return [str(index + 1) for index in range(len(paths))]


def _is_archive(source: Source) -> bool:
    """Whether the input is a zip of files, and not a workbook or numpy's .npz."""
    if not source.is_zip or "[Content_Types].xml" in source.members:
        return False
    return not all(name.endswith(".npy") and "/" not in name for name in source.members)


def _with_nodes(draft: Draft, nodes: Source | None) -> Draft:
    if nodes is None:
        return draft
    from .tables.nodes import with_nodes  # late, like the readers
    from .tables.splitting import split

    nodes.check_cells()
    return with_nodes(draft, split(nodes)) if nodes.text.strip() else draft


def _read(content: Source, name: str, reading: Reading, posing: Posing) -> Draft:
    format = FORMATS[name]
    if not format.has_columns and (reading.source, reading.target) != (None, None):
        raise content.error(f"--source and --target choose columns, and {name} files have none")
    for flag, value in (("--weight", reading.weight), ("--layer", reading.layer)):
        if value and not (format.has_columns or format.has_attributes):
            raise content.error(f"{name} files have no columns or attributes for {flag} to choose")
    if posing.signed:  # --unweighted then keeps the sign of each weight
        reading = replace(reading, unweighted=False)
    return reader(name).read(content, reading, posing)
