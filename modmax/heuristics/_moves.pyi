from collections.abc import Callable

from ..base.arrays import Ints
from ..problem.objective import Objective
from ..problem.sizes import Sizes

class Mover:
    """A partition under local search, whose moves keep the count between `fewest` and `most`.

    With `scan_all`, a node also considers communities to which it has no edge.
    """

    def __init__(
        self,
        objective: Objective,
        labels: Ints,
        fewest: int,
        most: int,
        scan_all: bool,
        seed: int,
        sizes: Sizes | None = None,
    ) -> None: ...
    def labels(self) -> Ints:
        """The partition, with its communities numbered from 0."""

    def communities(self) -> int:
        """How many communities there are."""

    def move_nodes(self, arcs: float = ...) -> bool:
        """Make gaining moves, in random order, until the neighbours of moved nodes have none.

        After reading so many arcs it returns False, and the next call goes on from there.
        """

    def refine(self, within: Ints, noise: float) -> None:
        """Let each node that is still alone join a neighbour that has its `within` label."""

    def eject(self, spent: Callable[[], bool]) -> float:
        """Make one pass of ejection chains on a partition within its `sizes`, and return the gain.

        A chain makes a move that a limit forbids, and then others that restore the sizes. A swap is
        the shortest. It goes on only while its moves gain in sum, as in Lin and Kernighan's rule.
        The pass ends early if the budget is `spent`.
        """

    def kernighan_lin(self, patience: int, exact: bool) -> float:
        """Make one pass, go back to the best partition met, and return the gain.

        The pass ends after `patience` moves with no new best. If `exact`, every node's best move
        is worked out again after each move; otherwise only when it comes to the top of the queue.
        """
