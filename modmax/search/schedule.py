"""What a node's next round is spent on: cuts alone, a semidefinite minor of some size, or a split.

Each decision follows from the pace of the bound, which is its gain for each unit of counted work.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..relaxation.fit import plain_bound
from ..relaxation.relaxation import Point, Relaxation
from ..running.work import LAPACK_WORK, Work, projection_work
from .settings import SearchSettings

_GROWTH = 1.15  # a minor is enlarged by at least this factor, since that disturbs the steps
_WORTH = 0.8  # the share of the former pace that a trial must keep up; that pace was falling too
_IDLE = 0.1  # of the gap. If trace(Z)/2 is less, the cuts do nearly all the work
_NEAR = 1e-3  # a gap that a few splits can close
_DECIDED = 0.01  # with less doubt in y than this, a minor finds next to nothing to cut off
_NARROW, _PATIENCE = 5e-5, 4  # a gap, and a factor on the rounds that a stall takes within it


@dataclass
class Schedule:
    """How a node's bound has fared since its means last changed."""

    bounds: list[float] = field(default_factory=list)  # the best of these means, after each round
    works: list[Work] = field(default_factory=list)  # of all rounds until then
    former: Point | None = None  # while a minor is on trial, where the solver stood before
    to_beat: float = 0.0  # and its pace there
    tried: bool = False

    @classmethod
    def resumed(cls, bounds: Sequence[float], work: Work) -> "Schedule":
        """That of a node which reached these bounds in rounds of about equal work."""
        return cls([*bounds], [work * (1 + turn) / len(bounds) for turn in range(len(bounds))])

    def after_round(
        self, relaxation: Relaxation, target: float, *, root: bool, settings: SearchSettings
    ) -> Point | None:
        """Take note of a round, and choose the means of the next.

        If the node should be split instead, give the point from which its children start.
        """
        turns, done = round(relaxation.length), sum(self.works[-1:])  # a long round is several
        self.bounds = self.bounds + [min([relaxation.latest, *self.bounds[-1:]])] * turns
        each = relaxation.last_work / turns
        self.works = self.works + [done + each * turn for turn in range(1, turns + 1)]
        stall = settings.root_stall if root else settings.branch_stall
        rounds = stall.window(relaxation.windows.width)
        narrow = _NARROW * relaxation.instance.objective.stiffness
        if not root and self.bounds[-1] - target < min(relaxation.residual, narrow):
            rounds *= _PATIENCE  # more steps may close it, and its children would need them too
        stalled = stall.seen_in(self.bounds, target, rounds) and not relaxation.lagging
        if not root or relaxation.windows.count > 1:  # a minor would need the pairs of all layers
            return relaxation.point() if stalled else None
        if self.former and len(self.bounds) > rounds / 2:
            if self._pace(len(self.bounds) - 1) < _WORTH * self.to_beat:
                return self.former
            if len(self.bounds) > rounds:
                self.former = None
        if stalled:
            if _outgrown(relaxation, target):
                return _without_minor(relaxation.point())
            if self._try_larger_minor(relaxation, rounds, settings):
                return None
            point = relaxation.point()
            return _without_minor(point) if _idle(point, relaxation.bound - target) else point
        if not self.tried and (relaxation.minor or self._needs_minor(relaxation, target, settings)):
            size = _affordable(relaxation, settings.minor_share, settings)
            if not relaxation.minor:
                self.bounds, self.works = [], []
            if size >= _GROWTH * relaxation.minor:
                relaxation.enlarge_minor(size)
        return None

    def _pace(self, rounds: int) -> float:
        """That of the last few rounds."""
        gain = self.bounds[-rounds - 1] - self.bounds[-1]
        return gain / (self.works[-1] - self.works[-rounds - 1])

    def _needs_minor(self, relaxation: Relaxation, target: float, settings: SearchSettings) -> bool:
        """Whether the gap is wide, and cuts alone would take long to close it."""
        objective, gap = relaxation.instance.objective, self.bounds[-1] - target
        return (
            len(self.bounds) > 2
            and gap > settings.minor_gap * objective.stiffness
            and gap / max(self._pace(2), 1e-300) > settings.minor_wait
            and plain_bound(objective) - target > settings.clear_cut
        )

    def _try_larger_minor(
        self, relaxation: Relaxation, rounds: int, settings: SearchSettings
    ) -> bool:
        """Before the root is split, put a costlier minor on trial, once. Say whether it is."""
        size = _affordable(relaxation, settings.trial_share, settings)
        if self.tried or size <= _GROWTH * relaxation.minor or relaxation.work < LAPACK_WORK:
            return False
        if relaxation.doubt < _DECIDED:
            return False
        self.former, self.to_beat, self.tried = relaxation.point(), self._pace(rounds), True
        self.bounds, self.works = self.bounds[-1:], self.works[-1:]
        relaxation.enlarge_minor(size)
        return True


def _outgrown(relaxation: Relaxation, target: float) -> bool:
    """Whether a minor of only some nodes has left a narrow gap, which cuts alone close sooner."""
    instance = relaxation.instance
    near = relaxation.bound - target < _NEAR * instance.objective.stiffness
    return near and 0 < relaxation.minor < instance.size


def _idle(point: Point, gap: float) -> bool:
    """Whether the minor's multiplier is small beside the gap."""
    factor = point.dual.factor
    return bool(factor and (factor.matrix**2).sum() / 2 < _IDLE * gap)


def _without_minor(point: Point) -> Point:
    return replace(point, dual=replace(point.dual, factor=None))


def _affordable(relaxation: Relaxation, share: float, settings: SearchSettings) -> int:
    """The largest minor whose projections take no more than this share of a round's other work."""
    projections = settings.relaxation.projections * relaxation.length
    allowed = share * relaxation.last_linear_work / projections
    size, largest = settings.minor_sizes
    while size < largest and projection_work(size) < allowed:
        size += math.ceil(size / 16)
    nodes = relaxation.instance.size
    return min(nodes if _GROWTH * size > nodes else size, largest)
