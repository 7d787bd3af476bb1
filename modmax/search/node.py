"""A node of the search tree."""

from dataclasses import dataclass, field
from functools import cached_property

from ..relaxation.dual import Dual, Fixed, leaf_line
from ..relaxation.relaxation import Point, Relaxation
from ..running.work import Work
from .schedule import Schedule


@dataclass(frozen=True, eq=False)
class Node:
    """The partitions of one part that agree with `fixed`, and the best bound proved on them.

    A root keeps its relaxation between slices of work. Other nodes are many, and keep only a point.
    """

    part: int
    fixed: Fixed
    bound: float
    dual: Dual | bytes = field(default_factory=Dual)  # proves the bound; bytes if it is encoded
    start: Point | Relaxation = field(default_factory=Point)
    schedule: Schedule = field(default_factory=Schedule)
    work: Work = 0.0
    final: bool = False  # no more work could lower its bound enough to matter

    @property
    def values(self) -> Fixed:
        """The y of each fixed pair, without the marks on those that symmetry has fixed."""
        return tuple((u, v, int(y == 1)) for u, v, y in self.fixed)

    @property
    def point(self) -> Point:
        """Where its solver stands."""
        return self.start if isinstance(self.start, Point) else self.start.point()

    @cached_property
    def encoded(self) -> bytes:
        """The JSON of its dual."""
        return self.dual if isinstance(self.dual, bytes) else self.dual.encoded()

    def leaf(self) -> bytes:
        """The node as a leaf of a certificate."""
        return leaf_line(self.part, self.fixed, self.encoded)
