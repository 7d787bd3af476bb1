"""Whether a document is about the network that someone else holds."""

from ..base.errors import CheckError
from ..document.document import Document
from .whole import require


def check_same_network(document: Document, given: Document) -> None:
    """Require the same names, and the same weighted edges between them, in any order."""
    ours, theirs = set(document.network.nodes), set(given.network.nodes)
    if differing := ours ^ theirs:
        name = min(differing)
        holder = "document" if name in ours else "given network"
        raise CheckError(f"the networks differ: only the {holder} has the node {name!r}")
    require(
        document.problem.oriented == given.problem.oriented,
        "the networks differ: the edges of only one have directions",
    )
    require(
        document.network.layers == given.network.layers
        or (
            document.problem.layers != "ordered"
            and {*document.network.layers} == {*given.network.layers}
        ),
        "the networks differ: they do not have the same layers, in the same order",
    )
    if document.problem.bipartite and document.problem.objective == "cpm":
        first, second = (
            {d.network.nodes[u] for u in d.network.isolated_targets} for d in (document, given)
        )
        if differing := first ^ second:
            raise CheckError(f"the networks differ: the node {min(differing)!r} changes sides")
    stated, actual = _edges(document), _edges(given)
    if unequal := stated.items() ^ actual.items():
        edge, _ = min(unequal)
        raise CheckError(
            f"the networks differ: {_named(edge)} has weight "
            f"{stated.get(edge, 0)} in the document and {actual.get(edge, 0)} in the given network"
        )


def _edges(document: Document) -> dict[tuple[str, ...], float]:
    network, names = document.network, document.network.nodes
    edges: dict[tuple[str, ...], float] = {}
    for number, weight in enumerate(network.weight):
        ends = [names[network.source[number]], names[network.target[number]]]
        layer = [network.layers[network.layer[number]]] if network.layers else []
        edge = *(ends if document.problem.oriented else sorted(ends)), *layer
        if edge in edges:
            raise CheckError(f"{_named(edge)} is listed twice")
        edges[edge] = weight
    return edges


def _named(edge: tuple[str, ...]) -> str:
    return f"the edge from {edge[0]!r} to {edge[1]!r}" + "".join(f" in {x!r}" for x in edge[2:])
