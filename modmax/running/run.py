"""What every stage is given besides its document."""

from collections.abc import Callable
from dataclasses import dataclass, field

from .budget import Budget
from .workers import Threads, Workers


@dataclass(frozen=True)
class Progress:
    """Where a stage stands. What it does not know is None."""

    activity: str
    score: float | None = None  # of the best partition
    bound: float | None = None
    cuts: int | None = None  # in the relaxations that are being solved
    open_nodes: int | None = None  # of the branch-and-bound trees

    @property
    def gap(self) -> float | None:
        """How far the bound is above the score."""
        if self.score is None or self.bound is None:
            return None
        return max(self.bound - self.score, 0.0)


@dataclass(frozen=True, kw_only=True)
class Run:
    """The seed, the budget, the workers, and someone to tell of progress."""

    seed: int = 0
    budget: Budget = field(default_factory=Budget)
    workers: Workers = field(default_factory=lambda: Threads(1))
    report: Callable[[Progress], None] = lambda progress: None
