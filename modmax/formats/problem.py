"""From the user's options to a problem, or to the check that a document holds that problem."""

from operator import eq

from ..base.errors import InputError
from ..document.document import Document
from ..problem.constraints import colour_groups
from ..problem.network import Network, Problem
from ..problem.posed import density, ill_posed
from .options import PairSource, Posing, Reading
from .origin import Origin


def pose(posing: Posing, names: list[str], *, directed: bool) -> Problem:
    """The problem on these nodes, if it is well posed and has a solution."""
    named = (posing.resolution, posing.default_resolution, 1.0)
    resolution = next(value for value in named if value is not None)
    if posing.directed and posing.bipartite:
        raise InputError("--bipartite points every edge at the second side; leave out --directed")
    problem = Problem(
        objective=posing.objective or "modularity",
        resolution=abs(float(resolution)),  # −0.0 would have a fingerprint of its own
        directed=bool(directed),
        bipartite=bool(posing.bipartite),
        signed=bool(posing.signed),
        communities=posing.communities,
        max_communities=posing.max_communities,
        together=[(u, v) for u, v in _pairs(posing.together, names, "--together") if u != v],
        apart=_pairs(posing.apart, names, "--apart"),
    )
    if problem.constrained:
        colour_groups(names, problem)
    return problem


def _pairs(given: PairSource | None, names: list[str], option: str) -> list[tuple[int, int]]:
    if given is None:
        return []
    from .partitions.pairs import read_pairs  # late, since few problems have pairs

    return read_pairs(given, names, option)


def require_meaning(network: Network, problem: Problem, posing: Posing) -> None:
    """Refuse an objective that has no meaning on this network, or that lacks its resolution."""
    if problem.objective == "cpm" and (posing.resolution, posing.default_resolution) == (
        None,
        None,
    ):
        clustering = ", or at 0 for correlation clustering" if min(network.weight) < 0 else ""
        raise InputError(
            "CPM needs --resolution, since at the default of 1 an unweighted network falls apart "
            f"into single nodes; start at this network's density, {density(network, problem):.3g}"
            f"{clustering}"
        )
    if reason := ill_posed(network, problem):
        raise InputError(reason)


def require_same(document: Document, reading: Reading, posing: Posing, origin: Origin) -> None:
    """Refuse options that would change a document's network or problem, and so void its bounds."""
    network, held = document.network, document.problem
    named = pose(posing, network.nodes, directed=bool(posing.directed))
    differs = {
        "--source": reading.source is not None,
        "--target": reading.target is not None,
        "--weight": reading.weight is not None,
        "--unweighted": reading.unweighted and not set(network.weight) <= {1, -1},
        "--objective": posing.objective not in (None, held.objective),
        "--loops": reading.loops in ("once", "drop")
        and any(map(eq, network.source, network.target)),
        "--resolution": posing.resolution not in (None, held.resolution),
        "--directed": named.directed and not held.directed,
        "--undirected": posing.directed is False and held.directed,
        "--bipartite": named.bipartite and not held.bipartite,
        "--signed": named.signed and not held.signed,
        "--communities": named.communities not in (None, held.communities),
        "--max-communities": named.max_communities not in (None, held.max_communities),
        "--together": posing.together is not None and named.together != held.together,
        "--apart": posing.apart is not None and named.apart != held.apart,
    }
    for option in filter(differs.get, differs):
        raise origin.error(
            f"{option} would change the problem that this document is about; "
            "pass it where the network is first read"
        )
