"""Whether a problem has a meaning on a network."""

from .layers import copy_count, coupling_count
from .network import MAX_EDGES, MAX_LAYERS, MAX_NODES, MAX_RESOLUTION, Network, Problem
from .objectives import objective_of


def ill_posed(network: Network, problem: Problem) -> str | None:
    """Why the problem has no meaning on this network or is too large, if that is so."""
    if problem.directed and problem.bipartite:
        return "--bipartite points every edge at the second side; leave out --directed"
    if bool(problem.layers) != bool(network.layers):
        return "--layers needs a network with layers, and such a network needs --layers"
    if problem.coupled and problem.sized:
        return (
            f"--min-size and --max-size count nodes, and with --layers {problem.layers} a "
            "community holds copies of them; leave them out, or pass --layers shared"
        )
    return _too_large(network, problem) or objective_of(problem).ill_posed(network, problem)


def _too_large(network: Network, problem: Problem) -> str | None:
    if not problem.layers:
        return None
    layers, copies = len(network.layers), len(network.nodes) * len(network.layers)
    for count, most, what in (
        (layers, MAX_LAYERS, "layers"),
        (copies, MAX_NODES, "copies of nodes"),
        (len(network.weight) + coupling_count(network, problem), MAX_EDGES, "edges and couplings"),
    ):
        if count > most:
            return f"there would be {count:,} {what}, over the limit of {most:,}; use fewer layers"
    heaviest = max(map(abs, network.weight))
    if copy_count(network, problem) > len(network.nodes) and (
        problem.coupling > MAX_RESOLUTION * heaviest
    ):
        return (
            f"--coupling is in units of weight, and {problem.coupling:g} is over a million times "
            f"the largest, {heaviest:g}; lower it, or pass --layers shared for one partition"
        )
    return None
