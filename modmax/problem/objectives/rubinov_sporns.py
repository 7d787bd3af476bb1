"""The signed modularity of Rubinov and Sporns, in which negative weights count for less."""

from ...base.arrays import Flags, Floats
from ..network import Network, Problem
from .modularity import Modularity


class RubinovSporns(Modularity):
    """Modularity in which the positive terms are divided by the positive weight alone."""

    title = "modularity of Rubinov and Sporns"
    signed = True

    def denominator(self, weight: Floats, sign: int) -> Flags:
        """The negative terms are still divided by all the weight."""
        return weight > 0 if sign > 0 else weight != 0

    def ill_posed(self, network: Network, problem: Problem) -> str | None:
        """It is defined for symmetric weights, and layers count by their positive weight."""
        if problem.oriented:
            return (
                "Rubinov and Sporns define their modularity for symmetric weights among one kind "
                f"of node; for a {'directed' if problem.directed else 'bipartite'} network, pass "
                "--objective modularity with --signed"
            )
        if problem.layers and max(network.weight) < 0:
            return (
                "under rubinov-sporns a layer counts by its positive weight, and none has any; "
                "pass --objective modularity with --signed"
            )
        return super().ill_posed(network, problem)
