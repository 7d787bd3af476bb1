"""From the user's options to a problem, or to the check that a document holds that problem."""

from operator import eq

from msgspec.structs import replace

from ..base.errors import InputError
from ..document.document import Document, new_document
from ..problem.constraints import colour_groups
from ..problem.layers import copy_names, on_copies
from ..problem.network import Network, Problem
from ..problem.objectives import objective_of
from ..problem.posed import ill_posed
from .options import PairSource, Posing, Reading
from .origin import Origin


def posed(network: Network, posing: Posing, *, directed: bool) -> Document:
    """The document of the problem on this network, if that has a meaning and a solution."""
    problem = _named(posing, network.nodes, directed=directed)
    if posing.coupling is not None and not problem.coupled:
        raise InputError("--coupling applies only with --layers ordered or categorical")
    objective = objective_of(problem)
    named = (posing.resolution, posing.default_resolution, objective.default_resolution)
    if (resolution := next((value for value in named if value is not None), None)) is None:
        raise InputError(objective.resolution_advice(network, problem))
    # −0.0 would have a fingerprint of its own.
    return _checked(network, replace(problem, resolution=abs(float(resolution))))


def with_pairs(document: Document, posing: Posing) -> Document:
    """A document that was just posed without --together and --apart, with them."""
    if posing.together is None and posing.apart is None:
        return document
    named = _named(posing, document.network.nodes, directed=False)
    problem = replace(document.problem, together=named.together, apart=named.apart)
    return _checked(document.network, problem)


def _checked(network: Network, problem: Problem) -> Document:
    if reason := ill_posed(network, problem):
        raise InputError(reason)
    if problem.constrained:
        colour_groups(copy_names(network, problem), on_copies(network, problem))
    return new_document(network, problem)


def _named(posing: Posing, names: list[str], *, directed: bool) -> Problem:
    """What the options say, apart from the resolution."""
    if posing.directed and posing.bipartite:
        raise InputError("--bipartite points every edge at the second side; leave out --directed")
    problem = Problem(
        directed=bool(directed),
        bipartite=bool(posing.bipartite),
        signed=bool(posing.signed),
        communities=posing.communities,
        max_communities=posing.max_communities,
        together=[(u, v) for u, v in _pairs(posing.together, names, "--together") if u != v],
        apart=_pairs(posing.apart, names, "--apart"),
        min_size=posing.min_size,
        max_size=posing.max_size,
        layers=posing.layers,
    )
    coupling = problem.coupling if posing.coupling is None else abs(float(posing.coupling))
    return replace(problem, objective=posing.objective or problem.objective, coupling=coupling)


def _pairs(given: PairSource | None, names: list[str], option: str) -> list[tuple[int, int]]:
    if given is None:
        return []
    from .partitions.pairs import read_pairs  # late, since few problems have pairs

    return read_pairs(given, names, option)


def require_same(document: Document, reading: Reading, posing: Posing, origin: Origin) -> None:
    """Refuse options that would change a document's network or problem, and so void its bounds."""
    network, held = document.network, document.problem
    named = _named(posing, network.nodes, directed=bool(posing.directed))
    differs = {
        "--source": reading.source is not None,
        "--target": reading.target is not None,
        "--weight": reading.weight is not None,
        "--layer": reading.layer is not None,
        "--window": reading.window is not None,
        "--unweighted": reading.unweighted and not set(network.weight) <= {1, -1},
        "--objective": posing.objective not in (None, held.objective),
        "--loops": reading.loops in ("once", "drop")
        and any(map(eq, network.source, network.target)),
        "--resolution": posing.resolution not in (None, held.resolution),
        "--directed": named.directed and not held.directed,
        "--undirected": posing.directed is False and held.directed,
        "--bipartite": named.bipartite and not held.bipartite,
        "--signed": named.signed and not held.signed,
        "--layers": named.layers not in (None, held.layers),
        "--coupling": posing.coupling not in (None, held.coupling if held.coupled else None),
        "--min-size": named.min_size not in (None, held.min_size),
        "--max-size": named.max_size not in (None, held.max_size),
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
