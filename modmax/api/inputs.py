"""From whatever the caller holds to a document, and the caller's object for each of its nodes."""

import os
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..formats.assemble import assemble
from ..formats.load import load
from ..formats.options import Groups, PairSource, Posing, Reading
from ..formats.origin import Origin
from ..formats.partitions.partition import read_partition
from ..formats.problem import pose, require_same
from ..model.arrays import Ints
from ..model.document import Document, new_document
from ..model.errors import InputError
from .graphs import read_graph
from .result import Result


def read(
    graph: object, reading: Reading, posing: Posing, *, trust_claims: bool = False
) -> tuple[Document, list[Hashable]]:
    """The document of a graph, path or Result, with the problem that the options pose."""
    if isinstance(graph, str | os.PathLike):
        document = load(graph, reading, _by_name(posing, None), trust_claims=trust_claims)
        return document, list(document.network.nodes)
    if isinstance(graph, Result):
        document, nodes = graph._document, graph.nodes
        posing = _by_name(posing, dict(zip(nodes, document.network.nodes, strict=True)))
        require_same(document, reading, posing, Origin("the result"))
        return document, nodes
    # Pairs wait for the names, which `assemble` may change: the nodes 1 and "1" print alike.
    draft, nodes = read_graph(graph, reading, posing)
    document = assemble(draft, reading, replace(posing, together=None, apart=None))
    network, directed = document.network, document.problem.directed
    posing = _by_name(posing, dict(zip(nodes, network.nodes, strict=True)))
    return new_document(network, pose(posing, network.nodes, directed=directed)), nodes


def read_groups(
    groups: Groups, document: Document, nodes: list[Hashable], encoding: str | None
) -> Ints:
    """A label for each node, from the caller's own partition."""
    if isinstance(groups, str | os.PathLike):
        return read_partition(os.fspath(groups), document, encoding=encoding)
    return _labels(nodes, groups)


def _by_name(posing: Posing, name_of: dict[Hashable, str] | None) -> Posing:
    def named(option: str, pairs: PairSource | None) -> PairSource | None:
        if pairs is None or isinstance(pairs, str | os.PathLike):
            return pairs
        try:
            ends = [(u, v) for u, v in pairs]
        except (TypeError, ValueError):
            raise InputError(f"{option} must be a path, or pairs of nodes") from None
        try:
            name = str if name_of is None else name_of.__getitem__
            return [(name(u), name(v)) for u, v in ends]
        except KeyError as error:
            raise InputError(f"{option}: the network has no node {error}") from None

    together, apart = posing.together, posing.apart
    return replace(posing, together=named("together", together), apart=named("apart", apart))


def _labels(nodes: list[Hashable], groups: Mapping[Any, Hashable] | Iterable[Any]) -> Ints:
    try:
        listed = (
            list(groups.items())
            if isinstance(groups, Mapping)
            else [(node, label) for label, group in enumerate(groups) for node in group]
        )
    except TypeError:
        raise InputError(
            "partition must be a path, an attribute, a dict from node to community, "
            "or a collection of nodes for each community"
        ) from None
    label_of, known = dict(listed), set(nodes)
    if unknown := [node for node in label_of if node not in known]:
        raise InputError(f"partition: the network has no node {unknown[0]!r}")
    if missing := [node for node in nodes if node not in label_of]:
        raise InputError(f"partition: the node {missing[0]!r} has no community")
    if torn := [node for node, label in listed if label_of[node] != label]:
        raise InputError(f"partition: the node {torn[0]!r} is in two communities")
    number = {label: index for index, label in enumerate(dict.fromkeys(label_of.values()))}
    return np.array([number[label_of[node]] for node in nodes], np.int32)
