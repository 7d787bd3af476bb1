"""What tunes branch and cut. No value here can make a bound wrong, only looser or later."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..heuristics.settings import HeuristicSettings
from ..relaxation.fit import SizeLimits
from ..relaxation.settings import RelaxationSettings
from ..running.work import Work

_MOST_ROUNDS = 48  # a change has spread through any network by then


@dataclass(frozen=True)
class Stall:
    """Rounds have stalled when so many of them gain less than a share of the remaining gap.

    A round with several times the usual steps counts as several.
    """

    rounds: int
    share: float
    nodes_per_round: float = math.inf  # a change takes more rounds to spread through more nodes
    widest_gap: float = math.inf  # a wider gap counts as this one

    def window(self, nodes: float) -> int:
        """The rounds that are judged together, on so many nodes."""
        return min(self.rounds + int(nodes / self.nodes_per_round), max(self.rounds, _MOST_ROUNDS))

    def seen_in(self, bounds: Sequence[float], target: float, rounds: int) -> bool:
        """Whether the last rounds have stalled, given the bound after each."""
        if len(bounds) <= rounds:
            return False
        gap = min(bounds[-1] - target, self.widest_gap)
        return bounds[-rounds - 1] - bounds[-1] < self.share * gap


@dataclass(frozen=True, kw_only=True)
class SearchSettings:
    """Settings of the work on one node, of node selection, and of the pool's share of the work."""

    relaxation: RelaxationSettings = field(default_factory=RelaxationSettings)
    heuristics: HeuristicSettings = field(default_factory=HeuristicSettings)
    limits: SizeLimits = field(default_factory=SizeLimits)
    certified: bool = True  # off, a node drops the multipliers that prove its bound

    # A slice is one task's work on one node. The incumbent can improve between slices.
    slice_work: tuple[Work, Work] = (0.05, 3.0)  # within these, a third of the node's work so far
    # So that its overhead is small: at a root, and at other nodes, which are set up for each slice.
    fewest_rounds: tuple[int, int] = (4, 8)
    rounding_share: float = 0.03  # of a slice's work, for rounding y to partitions

    single_gap: float = 1e-5  # a narrower gap would drown in the rounding of single precision

    # The minor: the strongest nodes, on which y must be positive semidefinite
    minor_gap: float = 0.02  # cuts alone close a narrower gap sooner, until they stall
    minor_wait: Work = 0.3  # and so they do if, at their pace, they would need less work than this
    clear_cut: float = 0.09  # or if the incumbent cuts less than this share of the weight
    minor_share: float = 0.6  # the work on the minor, for each unit of other work in a round
    trial_share: float = 3.0  # and for a larger one, which is tried when the root stalls
    # Below the first size a projection costs only Python's overhead, and at the last, a second.
    minor_sizes: tuple[int, int] = (150, 1500)

    # Branching
    root_stall: Stall = Stall(8, 0.2, 20, 0.005)  # what the root gains, every node inherits
    branch_stall: Stall = Stall(3, 0.35, 50)
    balance: float = 0.6  # the y at which fixing a pair to 0 and to 1 gain about as much

    # Node selection
    open_bytes: float = 400e6  # above this the deepest go first, which closes more than it opens
    batch_bytes: float = 100e6  # of the nodes that are worked on side by side
    batch_nodes: tuple[int, int] = (8, 256)  # within these, half of the open nodes

    # Bounds without a certificate
    flow_head_start: Work = 0.2  # times a relaxation's slowness, so that a short run has a bound

    # The pool's work, for each unit of work on bounds
    pool_share: float = 0.15
    gaining_pool_share: float = 0.6  # beside flows alone, or while the score gains
    gaining_share: float = 0.25  # this share of what the bound does, in the last half of the work
    idle_pool: float = 0.25  # a factor on the share, once the pool has long not improved
    pool_patience: int = 250  # offspring, beyond twice as many as the best took, until then
    most_offspring: int = 256  # in one batch
    task_work: Work = 0.08  # of offspring in one task, so that sending it to a cluster pays


DEFAULTS = SearchSettings()
