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
