"""The tuning of the vector program and its rounding. Bounds are right for any of these values."""

from dataclasses import dataclass

from ..running.work import Work


@dataclass(frozen=True)
class EigenvalueSettings:
    """How the top eigenvalue is bounded."""

    dense_size: int = 1500  # up to so many nodes, all eigenvalues take under a second
    lanczos_work: Work = 4.0  # beyond that size; the margin shrinks with the square of this
    fewest_steps: int = 40  # with fewer, the margin is larger than the estimate
    most_steps: int = 6000  # by then the margin adds about 1e-5 to a bound


@dataclass(frozen=True)
class LowRankSettings:
    """The coordinate ascent."""

    eigenvalue: EigenvalueSettings = EigenvalueSettings()
    rank: int = 24  # real networks' optima rarely need more, and the dual bound shows when they do
    retry_arcs: int = 30_000  # up to so many, it is cheap to try again at a higher rank
    perturbation: float = 0.01  # of new coordinates: leaves a saddle point, and undoes little
    over_relaxation: float = 0.8  # cuts the sweeps to about a third; it must stay below 1
    least_gain: float = 1e-9  # of the total weight, in a sweep: the limit of single precision
    converged: float = 1e-5  # a distance from the optimum that does not show in a report
    rank_work: Work = 10.0  # for the sweeps at one rank, within the next two limits
    fewest_sweeps: int = 100  # enough to round well
    most_sweeps: int = 2000  # enough to converge
    call_work: Work = 0.004  # in one call of the kernel, which hides Python's overhead
    most_call_sweeps: int = 10  # the smallest networks converge in a few tens


@dataclass(frozen=True)
class HierarchySettings:
    """The recursive splitting."""

    # Rounding needs far less accuracy than a bound.
    ascent: LowRankSettings = LowRankSettings(least_gain=1e-6, fewest_sweeps=150, most_sweeps=150)
    first_tasks: int = 8  # among which the first split's trials are divided, to use the cores
    lookahead: int = 32  # communities whose halves are solved side by side, for the same reason
    trials_per_split: int = 16  # for each that a tiny community has; more would only repeat them
    block_entries: int = 2**23  # nodes × trials scored in one pass over the edges, in the cache
    block_trials: tuple[int, int] = 64, 1024  # from one cache line to enough to hide Python


@dataclass(frozen=True)
class BlockSettings:
    """The ascent of the vectors and of the multipliers between blocks."""

    first_rank: int = 64  # at most; it grows while the top eigenvalue shows that it is too low
    most_rank: int = 192  # beyond this, sweeps slow down for next to no gain
    most_entries: int = 2**24  # nodes × rank, which take 12 bytes each
    noise: float = 0.3  # around its community's vector, so that a node can leave
    perturbation: float = 0.3  # the length of the new coordinates, when the rank grows
    momentum: float = 0.97  # with less, vectors leave saddle points slowly, and the bound waits
    penalty: float = 0.8  # over its curvature; much more, and steps must be shortened
    damping_growth: float = 1.1  # after each swing to and fro; a few of them end it
    least_swing: float = 1e-4  # in the blocks' sums of vectors, or it could be rounding
    least_mass: float = (
        0.01  # a floor for the penalty's curvature, which is 0 if there is no null term
    )
    dual_step: float = 0.02  # below 1 − momentum, or the multipliers oscillate
    blocks: tuple[int, int] = 256, 1500  # between these, so many that they cost about a sweep
    power_steps: int = 6  # towards the direction in which a block is split
    node_arcs: int = 20  # a node takes a sweep as long as so many arcs
    lane_arcs: int = 250_000  # in a thread's share of a sweep, so that it outlasts waking one
    most_lanes: int = 4  # each has its own sums for all blocks


@dataclass(frozen=True)
class SpectralSettings:
    """The stages of the spectral bound, each of which bounds one eigenvalue."""

    ascent: BlockSettings = BlockSettings()
    advance_work: Work = 0.15  # for each of a call's two tasks, so that the caller can soon stop
    split_sweeps: int = 20  # between two splits of the blocks, for the vectors to respond
    stage_sweeps: tuple[int, int] = 40, 200  # between these, as many as fill Lanczos's time
    dense_size: int = 100  # up to so many nodes, all eigenvalues are quicker than Lanczos's one
    first_steps: int = 150  # of Lanczos's method, for an early bound with a margin near 0.05
    step_growth: float = 1.4  # which halves the margin from one stage to the next
    most_steps: int = 3000  # by then the margin is about 1e-4
    margin_share: float = 0.01  # of the gap: a margin that is not worth more steps
    excess_share: float = 0.05  # of the gap: an eigenvalue that adds more calls for a higher rank
    settling_sweeps: int = 60  # after a change, before an excess can be blamed on the rank
    gap_share: float = 0.02  # a gain in the last half of the work that is not worth twice the time
