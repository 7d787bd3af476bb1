"""Partitions from elsewhere, for --partition and --truth: a file, or an attribute of the nodes."""

from os.path import isdir, lexists

import numpy as np

from ...base.arrays import Ints
from ...base.errors import InputError
from ...base.figures import counted
from ...document.document import Document
from ...problem.network import Network
from ..names import listed, shown
from ..origin import notes_on_success
from ..source import Source
from .memberships import read_memberships
from .node_table import Wanted
from .values import as_text, missing


def read_partition(spec: str, document: Document, *, encoding: str | None = None) -> Ints:
    """A label for each node, or for each copy in coupled layers, numbered from 0 as they come."""
    groups = _groups(spec, document, encoding, truth=False)
    label = {group: index for index, group in enumerate(dict.fromkeys(groups))}
    return np.array([label[group] for group in groups], np.int32)


def read_truth(spec: str, document: Document, *, encoding: str | None = None) -> list[str]:
    """The name of the known group of each node, or of each copy in coupled layers."""
    return _groups(spec, document, encoding, truth=True)


@notes_on_success()
def _groups(spec: str, document: Document, encoding: str | None, *, truth: bool) -> list[str]:
    """Read ATTRIBUTE, FILE or FILE:COLUMN. `file:` or `attribute:` in front says which it is."""
    network = document.network
    layers = network.layers if document.problem.coupled else []
    kind, colon, rest = spec.partition(":")
    if colon and kind == "attribute":
        return _from_attribute(rest, network) * max(len(layers), 1)
    if colon and kind == "file":
        spec = rest
    elif spec in network.attributes:
        if not _is_file(spec):
            return _from_attribute(spec, network) * max(len(layers), 1)
        raise InputError(
            f"{shown(spec)} is both a file and a node attribute; "
            f"choose with {shown('file:' + spec)} or {shown('attribute:' + spec)}"
        )
    elif not _is_file(spec) and not _is_file(spec.rpartition(":")[0]):
        raise InputError(f"{spec!r} is neither a file nor a node attribute; {_choices(network)}")
    file, _, column = spec.rpartition(":")
    if _is_file(spec) or not _is_file(file):
        file, column = spec, ""
    return read_memberships(Source.open(file, encoding), document, Wanted(column, truth))


def _is_file(name: str) -> bool:
    return name == "-" or (lexists(name) and not isdir(name))  # noqa: PTH112 (never raises)


def _from_attribute(name: str, network: Network) -> list[str]:
    if name not in network.attributes:
        raise InputError(f"there is no node attribute {shown(name)}; {_choices(network)}")
    groups = list(map(as_text, network.attributes[name]))
    if absent := [network.nodes[index] for index in missing(groups)]:
        raise InputError(
            f"the attribute {shown(name)} has no value for {counted(len(absent), 'node')}: "
            f"{listed(absent)}"
        )
    return groups


def _choices(network: Network) -> str:
    return f"the nodes have {listed(network.attributes) or 'no attributes'}"
