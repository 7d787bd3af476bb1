"""From whatever the caller holds to a document, and the caller's object for each of its nodes."""

import os
from collections.abc import Hashable, Iterator, Mapping, ValuesView
from dataclasses import dataclass, replace
from io import IOBase
from typing import Any

import numpy as np

from ...base.errors import InputError
from ...document.document import Document
from ...formats.assemble import assemble, options_in_force
from ...formats.draft import PASS_LAYERS
from ...formats.layers.stack import stacked
from ...formats.load import load
from ...formats.options import PairSource, Posing, Reading
from ...formats.origin import Origin, notes_on_success
from ...formats.problem import require_same, with_pairs
from ...formats.remedies import remedies
from . import graphs, matrices, tables
from .objects import Found, as_list, as_text, is_a, is_collection

_LAYERS = Origin("the networks")
_EDGE_VIEW = "networkx.classes.reportviews", "OutEdgeView"


@dataclass(frozen=True)
class CallersNetwork:
    """A document, and the caller's own object for each of its nodes."""

    document: Document
    nodes: list[Hashable]
    layers: list[Hashable] | None = None  # likewise, unless they only have their names


@notes_on_success()
def read(
    graph: Any, reading: Reading, posing: Posing, *, trust_claims: bool = False
) -> CallersNetwork:
    """The document of a graph, a path or an earlier call, with the problem that is posed."""
    if isinstance(graph, str | os.PathLike) or (posing.layers and _are_paths(graph)):
        document = load(graph, reading, _by_name(posing, None), trust_claims=trust_claims)
        return CallersNetwork(document, list(document.network.nodes))
    if posing.layers and isinstance(graph, Mapping) and _are_paths(paths := list(graph.values())):
        keys = _layer_keys(graph, reading, posing)
        document = load(paths, reading, _by_name(posing, None), layers=list(keys))
        layers = [keys.get(name, name) for name in document.network.layers]
        return CallersNetwork(
            document, list(document.network.nodes), None if reading.window else layers
        )
    if isinstance(graph, CallersNetwork):
        document, nodes = graph.document, graph.nodes
        posing = _by_name(posing, dict(zip(nodes, document.network.nodes, strict=True)))
        require_same(document, reading, posing, Origin("the result"))
        return graph
    # Pairs wait for the names, which `assemble` may change: the nodes 1 and "1" print alike.
    with options_in_force(reading, posing):
        draft, nodes, own = _found(graph, reading, posing)
    draft.names = list(map(as_text, draft.names))
    document = assemble(draft, reading, replace(posing, together=None, apart=None))
    network = document.network
    if len(set(nodes)) < len(nodes):  # as on two sides: the later ones go by their new names
        pairs = zip(nodes, network.nodes, strict=True)
        nodes = [node if str(node) == name else name for node, name in pairs]
    posing = _by_name(posing, dict(zip(nodes, network.nodes, strict=True)))
    layers = [own.get(name, name) for name in network.layers]
    return CallersNetwork(with_pairs(document, posing), nodes, layers)


def _are_paths(graph: Any) -> bool:
    is_list = isinstance(graph, list | tuple) and bool(graph)
    return is_list and all(isinstance(item, str | os.PathLike) for item in graph)


def _found(graph: Any, reading: Reading, posing: Posing) -> Found:
    if reading.encoding is not None or reading.format not in (
        None,
        "edgelist",
        "matrix",
        "adjlist",
    ):
        raise InputError("--encoding and the formats of files apply only to files")
    if posing.signed:  # --unweighted then keeps the sign of each weight
        reading = replace(reading, unweighted=False)
    if posing.layers and isinstance(graph, Iterator | ValuesView):
        graph = list(graph)
    if layers := _as_layers(graph, posing):
        return _stacked(layers, reading, posing)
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
    if is_a(graph, *_EDGE_VIEW):
        graph = list(graph())  # without a multigraph's keys, which would pass for weights
    if is_collection(graph) and not _iterates_otherwise(graph):
        return tables.from_list(graph, reading, posing)
    raise TypeError(
        "expected an igraph or networkx graph, a matrix, a frame, a list of edges, a path or a "
        f"Result, not {type(graph).__name__}"
    )


def _as_layers(graph: Any, posing: Posing) -> dict[Hashable, Any]:
    """The networks in a list or dict of them, by their places or keys. Empty for anything else."""
    if is_a(graph, "pandas", "DataFrame") and posing.layers and graph.index.nlevels == 2:
        groups = graph.groupby(level=0, sort=False)  # as `rolling().corr()` stacks matrices
        stacks = set(graph.index.get_level_values(1)) == set(graph.columns)
        return {key: matrix.droplevel(0) for key, matrix in groups} if stacks else {}
    if is_a(graph, "pandas.api.typing", "DataFrameGroupBy"):
        return dict(iter(graph))
    if is_a(graph, "pandas", "Series"):
        graph = dict(graph.items())
    if isinstance(graph, np.ndarray) and graph.dtype.kind == "O":
        graph = list(graph.ravel()) if graph.size == max(graph.shape, default=0) else ()
    if not isinstance(graph, Mapping | list | tuple):
        return {}
    items = graph.values() if isinstance(graph, Mapping) else graph
    if not all(_is_network(item, bool(posing.layers)) for item in items):
        return {}
    return dict(graph) if isinstance(graph, Mapping) else dict(enumerate(graph))


def _is_network(item: Any, may_be_rows: bool) -> bool:
    if is_a(item, "networkx", "Graph") or is_a(item, "igraph", "Graph"):
        return True
    if isinstance(item, list | tuple | set) or is_a(item, *_EDGE_VIEW):
        return may_be_rows and all(map(is_collection, item))
    return getattr(item, "ndim", None) == 2


def _layer_keys(layers: Mapping[Any, Any], reading: Reading, posing: Posing) -> dict[str, Hashable]:
    """The caller's key for the name of each layer."""
    if not posing.layers:
        raise _LAYERS.error(f"there is one for each layer{remedies(PASS_LAYERS)}")
    if reading.layer is not None:
        raise _LAYERS.error("each is a layer already, so leave out --layer")
    own = {as_text(key): key for key in layers}
    if len(own) < len(layers):
        raise _LAYERS.error("the keys of two layers print alike")
    return own


def _stacked(layers: dict[Hashable, Any], reading: Reading, posing: Posing) -> Found:
    own = _layer_keys(layers, reading, posing)
    single, drafts, nodes = (replace(reading, window=None), replace(posing, layers=None)), [], []
    for name, key in own.items():
        try:
            found = _found(layers[key], *single)
        except InputError as error:
            raise InputError(f"layer {key!r}: {error}") from None
        drafts.append(replace(found.draft, origin=f"layer {name!r}"))
        nodes.append(found.nodes)
    united, distinct = stacked(drafts, list(own), posing, _LAYERS, nodes, by_value=True)
    united.layers = united.layers and replace(united.layers, is_listed=True)
    return Found(united, distinct, own if reading.window is None else {})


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
