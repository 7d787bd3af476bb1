"""Whether an objective has a meaning on a network, and at which resolutions."""

import numpy as np

from .network import MAX_RESOLUTION, Network, Problem, second_side

_WEIGHT_RANGE = 1e-100, 1e100  # of the largest under CPM, whose scores must stay within doubles


def ill_posed(network: Network, problem: Problem) -> str | None:
    """Why the problem's score has no meaning on this network, if it has none."""
    if problem.directed and problem.bipartite:
        return "--bipartite points every edge at the second side; leave out --directed"
    if problem.objective == "cpm":
        return _ill_posed_potts(max(map(abs, network.weight)), problem.resolution)
    if problem.resolution > MAX_RESOLUTION:
        return f"--resolution must be from 0 to {MAX_RESOLUTION:,.0f}, not {problem.resolution}"
    if problem.objective == "rubinov-sporns" and problem.oriented:
        return (
            "Rubinov and Sporns define their modularity for symmetric weights among one kind of "
            f"node; for a {'directed' if problem.directed else 'bipartite'} network, pass "
            "--objective modularity with --signed"
        )
    return None


def _ill_posed_potts(heaviest: float, resolution: float) -> str | None:
    low, high = _WEIGHT_RANGE
    if not low <= heaviest <= high:
        return (
            f"CPM scores in units of weight, and needs the largest to be from {low:g} to {high:g}, "
            f"not {heaviest:g}; scale the weights"
        )
    if resolution > MAX_RESOLUTION * heaviest:
        return (
            f"CPM's resolution is in units of weight, and {resolution:g} is over a million times "
            f"the largest, {heaviest:g}; at that weight every node already stands alone"
        )
    return None


def density(network: Network, problem: Problem) -> float:
    """The positive weight between distinct nodes, for each edge that there could be."""
    source, target, weight = network.columns()
    size, second = len(network.nodes), int(second_side(network).sum())
    possible = size * (size - 1) // (1 if problem.directed else 2)
    if problem.bipartite:
        possible = second * (size - second)
    return float(np.sum(weight[(source != target) & (weight > 0)] / max(possible, 1)))
