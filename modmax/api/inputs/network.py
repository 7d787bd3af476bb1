"""From whatever the caller holds to a document, and the caller's object for each of its nodes."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import replace
from io import IOBase
from typing import Any, NamedTuple

import numpy as np

from ...base.errors import InputError
from ...document.document import Document, new_document
from ...formats.assemble import assemble, options_in_force
from ...formats.load import load
from ...formats.options import PairSource, Posing, Reading
from ...formats.origin import Origin, notes_on_success
from ...formats.problem import pose, require_same
from . import graphs, matrices, tables
from .objects import Found, as_list, as_text, is_a, is_collection


class CallersNetwork(NamedTuple):
    """A document, and the caller's own object for each of its nodes."""

    document: Document
    nodes: list[Hashable]


@notes_on_success()
def read(
    graph: object, reading: Reading, posing: Posing, *, trust_claims: bool = False
) -> CallersNetwork:
    """The document of a graph, a path or an earlier call, with the problem that is posed."""
    if isinstance(graph, str | os.PathLike):
        document = load(graph, reading, _by_name(posing, None), trust_claims=trust_claims)
        return CallersNetwork(document, list(document.network.nodes))
    if isinstance(graph, CallersNetwork):
        document, nodes = graph
        posing = _by_name(posing, dict(zip(nodes, document.network.nodes, strict=True)))
        require_same(document, reading, posing, Origin("the result"))
        return graph
    # Pairs wait for the names, which `assemble` may change: the nodes 1 and "1" print alike.
    with options_in_force(reading, posing):
        draft, nodes = _found(graph, reading, posing)
    draft.names = list(map(as_text, draft.names))
    document = assemble(draft, reading, replace(posing, together=None, apart=None))
    network, directed = document.network, document.problem.directed
    if len(set(nodes)) < len(nodes):  # as on two sides: the later ones go by their new names
        pairs = zip(nodes, network.nodes, strict=True)
        nodes = [node if str(node) == name else name for node, name in pairs]
    posing = _by_name(posing, dict(zip(nodes, network.nodes, strict=True)))
    return CallersNetwork(
        new_document(network, pose(posing, network.nodes, directed=directed)), nodes
    )


def _found(graph: Any, reading: Reading, posing: Posing) -> Found:
    if reading.encoding is not None or reading.format not in (None, "edgelist", "matrix"):
        raise InputError("--encoding and the formats of files apply only to files")
    if posing.signed:  # --unweighted then keeps the sign of each weight
        reading = replace(reading, unweighted=False)
    if is_a(graph, "networkx", "Graph") or is_a(graph, "igraph", "Graph"):
        if (reading.format, reading.source, reading.target) != (None,) * 3:
            raise InputError("--format, --source and --target apply only to files and tables")
        is_igraph = is_a(graph, "igraph", "Graph")
        return (graphs.from_igraph if is_igraph else graphs.from_networkx)(graph, reading)
    if is_a(graph, "scipy.sparse", "sparray") or is_a(graph, "scipy.sparse", "spmatrix"):
        return matrices.from_matrix(graph, reading, posing)
    if is_a(graph, "pandas", "DataFrame"):
        return tables.from_frame(graph, reading, posing)
    if isinstance(graph, np.ndarray):
        return tables.from_array(graph, reading, posing)
    if is_a(graph, "networkx.classes.reportviews", "OutEdgeView"):
        graph = list(graph())  # without a multigraph's keys, which would pass for weights
    if is_collection(graph) and not _iterates_otherwise(graph):
        return tables.from_list(graph, reading, posing)
    raise TypeError(
        "expected an igraph or networkx graph, a matrix, a frame, a list of edges, a path or a "
        f"Result, not {type(graph).__name__}"
    )


def _iterates_otherwise(value: object) -> bool:
    """Whether its items are keys, lines or communities, which could pass for edges."""
    return isinstance(value, Mapping | IOBase) or is_a(value, "igraph", "Clustering")


def _by_name(posing: Posing, name_of: dict[Hashable, str] | None) -> Posing:
    def named(option: str, pairs: PairSource | None) -> PairSource | None:
        if pairs is None or isinstance(pairs, str | os.PathLike):
            return pairs
        try:
            ends = [(u, v) for u, v in as_list(pairs)]
        except (TypeError, ValueError):
            raise InputError(f"{option} must be a path, or pairs of nodes") from None
        try:
            name = str if name_of is None else name_of.__getitem__
            return [(name(u), name(v)) for u, v in ends]
        except KeyError as error:
            raise InputError(f"{option}: the network has no node {error}") from None

    together, apart = posing.together, posing.apart
    return replace(posing, together=named("together", together), apart=named("apart", apart))
