"""The flow solver's tuning. No value here bears on whether its bound is right."""

from dataclasses import dataclass

from ..running.work import Work


@dataclass(frozen=True)
class LengthSettings:
    """The subgradient steps. Time is in passes, and an edge's load in multiples of its weight."""

    # The first lengths, by the starting partition. At 0 and 1 the first searches reach too far.
    inside: float = 0.2
    between: float = 0.5
    step_size: float = 0.45  # after one pass; convergence is much the same from half to twice this
    decay: float = 0.7  # steps shrink by this power of time; ½ leaves more noise, 1 stalls early
    time_offset: float = 0.05  # added to the time, so that the first steps are large but finite
    variance_offset: float = 0.1  # added to an edge's variance, so that an unused one's is finite
    momentum: float = 4.0  # weight of the recent mean subgradient, or small ones act too slowly
    momentum_delay: float = 8.0  # passes until half of that applies; sooner, lengths overshoot
    recency: int = 6  # that mean is over about the last sixth of the run
    hop_penalty: float = 0.02  # added to each length at first, so that paths take few edges
    bucket_width: int = 16  # of the search's queue, in hop penalties; narrower ones gain nothing
    most_levels: int = 10  # at most 2^10 buckets, since every search looks into each


@dataclass(frozen=True)
class FlowSettings:
    """How the work is divided, and when it stops."""

    lengths: LengthSettings = LengthSettings()

    blocks: int = 8  # parts of a pass, averaged apart so that the bound improves after each
    least_block: int = 16  # visits in one, or a small network's time would all go to Python
    recency: int = 3  # pass t has weight t² in the averages, which so forget the poor early ones

    advance_work: Work = 0.15  # a call returns after the round that passes this
    longest_round: Work = 0.45  # so that the caller can soon report, or stop
    task_sweeps: int = 30  # a task scans the arcs so many times, which dwarfs merging its loads
    task_work: tuple[Work, Work] = 0.004, 0.1  # but outlasts waking a thread, and delays no stop
    least_rounds: int = 64  # in a pass, for more than two tasks: none sees the others' loads

    # The error falls about as 1/time, so what the last half of the run gained is what is left.
    least_passes: int = 16  # before that estimate can be trusted
    least_work: Work = 0.15  # on a small network one lucky pass is unbeaten for many more
    gap_share: float = 0.002  # of the gap to the known partition: not worth twice the time
    precision: float = 2e-5  # of the total weight: the fifth decimal of modularity
