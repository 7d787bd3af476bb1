"""The constant Potts model of Traag, Van Dooren and Nesterov."""

import numpy as np

from ..layers import Edges
from ..network import MAX_RESOLUTION, Network, Problem, second_side
from .formula import Expected, Formula

_WEIGHT_RANGE = 1e-100, 1e100  # of the largest, so that scores stay within doubles


class ConstantPotts(Formula):
    """Each edge that there could be is expected to weigh the resolution."""

    title, score_name = "constant Potts model", "CPM score"
    is_modularity = False
    default_resolution = None

    def expected(self, edges: Edges, problem: Problem) -> list[Expected]:
        """In a bipartite network, only pairs across the sides could have an edge."""
        if edges.second is not None:
            second = edges.second.astype(np.float64)
            return [Expected(1, 1 - second, second, 1)]
        ones = np.ones(edges.size)
        return [Expected(1, ones, ones, 1 if problem.directed else 2)]

    def ill_posed(self, network: Network, problem: Problem) -> str | None:
        """The weights and the resolution must be in range."""
        (low, high), heaviest = _WEIGHT_RANGE, max(map(abs, network.weight))
        if not low <= heaviest <= high:
            return (
                f"CPM scores in units of weight, and needs the largest to be from {low:g} to "
                f"{high:g}, not {heaviest:g}; scale the weights"
            )
        if problem.resolution > MAX_RESOLUTION * heaviest:
            return (
                f"CPM's resolution is in units of weight, and {problem.resolution:g} is over a "
                f"million times the largest, {heaviest:g}; at that weight every node already "
                "stands alone"
            )
        return None

    def resolution_advice(self, network: Network, problem: Problem) -> str:
        """The density is the usual start."""
        clustering = ", or at 0 for correlation clustering" if min(network.weight) < 0 else ""
        return (
            "CPM needs --resolution, since at the default of 1 an unweighted network falls apart "
            f"into single nodes; start at this network's density, {density(network, problem):.3g}"
            f"{clustering}"
        )


def density(network: Network, problem: Problem) -> float:
    """The positive weight between distinct nodes, for each edge that there could be."""
    source, target, weight = network.columns()
    size, second = len(network.nodes), int(second_side(network).sum())
    possible = size * (size - 1) // (1 if problem.directed else 2)
    if problem.bipartite:
        possible = second * (size - second)
    possible *= len(network.layers) or 1
    return float(np.sum(weight[(source != target) & (weight > 0)] / max(possible, 1)))
