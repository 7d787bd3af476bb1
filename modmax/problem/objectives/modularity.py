"""The modularity of Newman and Girvan, and its directed, bipartite and signed forms."""

import numpy as np

from ...base.arrays import totals
from ..layers import Edges
from ..network import MAX_RESOLUTION, Network, Problem
from .formula import Expected, Formula


class Modularity(Formula):
    """Edges are expected where they would fall if rewired at random, with the same degrees."""

    title = score_name = "modularity"
    is_modularity = True

    def expected(self, edges: Edges, problem: Problem) -> list[Expected]:
        """Positive and negative edges each keep their own degrees."""
        expected = []
        for sign in (1, -1):
            weight = np.maximum(sign * edges.weight, 0)
            if total := float(weight.sum()):
                out = totals(edges.source, weight, edges.size)
                into = totals(edges.target, weight, edges.size)
                if not problem.oriented:
                    out = into = out + into
                expected.append(Expected(sign, out, into, total if problem.oriented else 4 * total))
        return expected

    def ill_posed(self, network: Network, problem: Problem) -> str | None:
        """Only a resolution can be too high."""
        if problem.resolution > MAX_RESOLUTION:
            return f"--resolution must be from 0 to {MAX_RESOLUTION:,.0f}, not {problem.resolution}"
        return None
