"""When work must end."""

import math
import time
from typing import Any

from ..document.document import Stop


class Budget:
    """A deadline, which a signal can bring forward.

    Solvers ask it between kernel calls whether to stop, and for nothing else, so that a run which
    it does not cut short is reproducible.
    """

    def __init__(self, seconds: float | None = None) -> None:
        """Allow so many seconds from now. None and 0 set no limit."""
        self.limited = bool(seconds)
        self.stopped: Stop | None = None  # why `spent` first said yes
        self.noted = False  # whether the user has been told so
        self._deadline = time.monotonic() + (seconds or math.inf)
        self._reason: Stop = "time-limit"

    def end(self, reason: Stop, after: float = 0.0) -> None:
        """Bring the deadline forward to `after` seconds from now. Safe in a signal handler."""
        deadline = time.monotonic() + after
        if deadline < self._deadline:
            self._reason, self._deadline = reason, deadline

    def abandon(self, reason: Stop) -> None:
        """Mark the work as cut short, now."""
        self.stopped = self.stopped or reason

    def remaining(self) -> float:
        """Seconds until the deadline."""
        return self._deadline - time.monotonic()

    def spent(self) -> bool:
        """Whether to stop now. Ask only with work left, for a yes marks the stage as cut short."""
        if self.stopped is None and self.remaining() <= 0:
            self.stopped = self._reason
        return self.stopped is not None

    def __reduce__(self) -> tuple[Any, ...]:
        # Another machine has another clock, so it is told the time that is left.
        return Budget, (max(self.remaining(), 1e-9),), {"limited": self.limited}
