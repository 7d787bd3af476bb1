"""When the root takes on the semidefinite constraint, and on how many nodes."""

from ..relaxation.fit import plain_bound
from ..relaxation.relaxation import Relaxation
from ..running.work import Work, projection_work
from .settings import SearchSettings

_GROWTH = 1.15  # a minor is enlarged by at least this factor, since that disturbs the steps


def adjust_minor(
    relaxation: Relaxation,
    history: list[float],
    score: float,
    round_work: Work,
    settings: SearchSettings,
) -> None:
    """After a round, begin a minor if cuts alone are slow, or enlarge it as the rounds grow longer.

    The history of the bound starts anew with a minor.
    """
    instance = relaxation.instance
    if relaxation.windows.count > 1:
        return
    size = _minor_size(instance.size, round_work, settings)
    if relaxation.minor:
        if size > _GROWTH * relaxation.minor:
            relaxation.enlarge_minor(size)
        return
    gap = (history[-1] - score) / instance.objective.stiffness
    long = round_work >= settings.long_round
    long = long and plain_bound(instance.objective) - score > settings.clear_cut
    least = settings.long_round_gap if long else settings.semidefinite_gap
    stall = settings.long_round_stall if long else settings.semidefinite_stall
    slow = gap > least and stall.seen_in(history, score, instance.size)
    if slow or (long and gap > settings.weak_gap):
        relaxation.enlarge_minor(size)
        history.clear()


def _minor_size(nodes: int, round_work: Work, settings: SearchSettings) -> int:
    """The largest minor whose projections take no more than their share of a round's work."""
    allowed = settings.minor_share * round_work / settings.relaxation.projections
    size = settings.smallest_minor
    while size < settings.largest_minor and projection_work(size) < allowed:
        size += 1 + size // 16
    return min(size, settings.largest_minor, nodes)
