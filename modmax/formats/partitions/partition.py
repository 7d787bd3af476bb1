"""Partitions from elsewhere, for --partition and --truth: a file, or an attribute of the nodes."""

from os.path import isdir, lexists

import numpy as np

from ...model.arrays import Ints
from ...model.document import Document
from ...model.errors import InputError
from ...model.figures import counted
from ...model.network import Network
from ..names import listed, shown
from ..origin import notes_on_success
from ..source import Source
from .memberships import read_memberships


def read_partition(spec: str, document: Document, *, encoding: str | None = None) -> Ints:
    """A label for each node, numbered from 0 in order of first node."""
    groups = read_truth(spec, document, encoding=encoding)
    label = {group: index for index, group in enumerate(dict.fromkeys(groups))}
    return np.array([label[group] for group in groups], np.int32)


@notes_on_success()
def read_truth(spec: str, document: Document, *, encoding: str | None = None) -> list[str]:
    """The name of each node's group. `file:` or `attribute:` before `spec` says which it is."""
    network = document.network
    kind, colon, rest = spec.partition(":")
    if colon and kind == "attribute":
        return _from_attribute(rest, network)
    if colon and kind == "file":
        return read_memberships(Source.open(rest, encoding), network.nodes)
    is_file = spec == "-" or (lexists(spec) and not isdir(spec))  # noqa: PTH112 (never raises)
    if is_file and spec in network.attributes:
        raise InputError(
            f"{shown(spec)} is both a file and a node attribute; "
            f"choose with {shown('file:' + spec)} or {shown('attribute:' + spec)}"
        )
    if is_file:
        return read_memberships(Source.open(spec, encoding), network.nodes)
    if spec not in network.attributes:
        raise InputError(f"{spec!r} is neither a file nor a node attribute; {_choices(network)}")
    return _from_attribute(spec, network)


def _from_attribute(name: str, network: Network) -> list[str]:
    if name not in network.attributes:
        raise InputError(f"there is no node attribute {shown(name)}; {_choices(network)}")
    values = network.attributes[name]
    if missing := [node for node, v in zip(network.nodes, values, strict=True) if v in (None, "")]:
        raise InputError(
            f"the attribute {shown(name)} has no value for {counted(len(missing), 'node')}: "
            f"{listed(missing)}"
        )
    return [str(int(v) if isinstance(v, float) and v.is_integer() else v) for v in values]


def _choices(network: Network) -> str:
    return f"the nodes have {listed(network.attributes) or 'no attributes'}"
