"""What tunes the relaxation. No value here can make a bound wrong, only looser or later."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class RelaxationSettings:
    """Step sizes, separation, and how a round is split among threads.

    An entry is one pair in one cut.
    """

    # Proximal steps. A pair's step size is about `step_size` over its null term.
    step_size: float = 0.5  # longer steps move y sooner, but keep more cuts active
    edge_damping: float = 0.3  # this share of a pair's weight is added to its null term
    steps: int = 14  # in a round, so that they cost about as much as separation
    settled_share: float = 0.1  # if a smaller share of the entries is new, a round has more steps
    most_steps: float = 4.0  # up to this many times the usual number
    residual_ratio: float = 1.5  # of the dual residual to the primal one, at the best step size
    balance_rate: float = 0.2  # the power of the error in that ratio by which a round corrects it
    balance_range: tuple[float, float] = (0.15, 1e6)  # of the factor on the step size
    mean_memory: float = 0.7  # of the running mean of y, which is steadier than its last value

    # The semidefinite constraint
    projections: int = 3  # in a round
    minor_steps: int = 5  # proximal steps between projections, which cost far more
    minor_step: float = 0.12  # a factor on the step size of the minor's pairs, so that Z keeps up
    dual_step: float = 0.8  # times the inverse of the primal one; the method diverges above 1
    evenness: float = 0.7  # a power of the strengths, which suits both cuts and eigenvalues

    # Cuts of the triangle LP
    share_of_worst: float = 0.1  # smaller violations than this share of the worst can wait
    coarsest: float = 0.02  # but one above this never does
    new_entries: int = 4_000_000  # added at once, so that a round stays short

    # Anchors: the strongest nodes. Beside stars, the third side of a new triangle must end at one.
    joined_pairs: float = 300_000  # if a good partition joins no more, all nodes are anchors
    first_pairs: float = 400_000  # else the first anchors times the nodes
    anchor_growth: float = 1.25  # in each round
    anchored_pairs: float = 7_000_000  # while fewer pairs than this have a variable

    # Stars
    star_violation: float = 0.01  # the least that counts, since the search is in thousandths
    star_share: float = 0.4  # the work of the search, for each unit of other work in a round
    star_sizes: tuple[float, float] = (5, 9)  # small stars are cheap, and gain most at first
    widening: float = 0.05  # nodes in each round, from the first size to the second
    penalty: float = 1.8  # times the merit of the median star: what a node must add to be in one
    reach: float = 1.3  # a seed takes in only nodes that rank within this times its weakest one
    whole_nodes: int = 1200  # up to here, searching the whole costs less than setting up regions
    whole_density: float = 0.2  # and so it does if y is above zero on this share of the pairs
    most_entries: int = 16_000_000  # no stars are added beyond this, to save memory
    full_violation: float = 0.2  # what one must have there, since slight ones only slow the sweeps

    # Hubs
    hub_distance: float = 0.01  # from y to the cut; these cuts are long, so slight ones do not pay
    hub_delay: int = 25  # rounds before the first search, within which most parts are closed
    hub_pause: int = 8  # the most rounds without a search, after searches that found nothing
    hub_nodes: int = 400  # in a larger part, none are sought
    hub_share: float = 0.015  # unless one node has this share of all strength

    # Threads. Lanes share pairs, which slows convergence at each doubling, so k of them need k²
    # times this many entries: at a root, and at other nodes, which run side by side already.
    lane_entries: tuple[int, int] = (50_000, 400_000)
    most_lanes: int = 16  # and so the most cores that one relaxation can use
    call_entries: int = 50_000_000  # swept before the budget is asked again: a tenth of a second


DEFAULTS = RelaxationSettings()
