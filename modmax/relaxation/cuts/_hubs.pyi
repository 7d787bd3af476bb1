from ...base.arrays import Ints
from ._support import Support

MOST_LEAVES: int

def violated_hubs(support: Support, least: float, state: int) -> tuple[Ints, int]:
    """At most one cut for each hub, with y beyond it by a distance of `least`, and the work.

    A row has the hub's weight, the number of nodes, the hub, and its leaves.
    """
