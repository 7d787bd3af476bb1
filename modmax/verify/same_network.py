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
    if document.problem.bipartite and document.problem.objective == "cpm":
        first, second = (
            {d.network.nodes[u] for u in d.network.isolated_targets} for d in (document, given)
        )
        if differing := first ^ second:
            raise CheckError(f"the networks differ: the node {min(differing)!r} changes sides")
    stated, actual = _edges(document), _edges(given)
    if unequal := stated.items() ^ actual.items():
        ends, _ = min(unequal)
        raise CheckError(
            f"the networks differ: the edge from {ends[0]!r} to {ends[1]!r} has weight "
            f"{stated.get(ends, 0)} in the document and {actual.get(ends, 0)} in the given network"
        )


def _edges(document: Document) -> dict[tuple[str, str], float]:
    network = document.network
    edges: dict[tuple[str, str], float] = {}
    for u, v, weight in zip(network.source, network.target, network.weight, strict=True):
        ends = network.nodes[u], network.nodes[v]
        if not document.problem.oriented:
            ends = min(ends), max(ends)
        require(ends not in edges, f"the edge from {ends[0]!r} to {ends[1]!r} is listed twice")
        edges[ends] = weight
    return edges
