"""Ctrl-C: the first asks the stage for its best answer so far, and the second does not wait."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NoReturn

from ..base.errors import rewording
from ..running.budget import Budget
from ..running.run import Progress
from .result import Result

_HOW = (
    "the best result so far is this exception's `result`. At a prompt or in a notebook, get it "
    "with `import sys; result = sys.last_value.result`; in a program, with "
    "`except KeyboardInterrupt as stop: result = stop.result`"
)


class Interrupts:
    """Holds back the first KeyboardInterrupt of a call, and ends the budget instead."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self.held = False

    @contextmanager
    def holding(self) -> Iterator[None]:
        """Stand in front of the program's own handler of SIGINT, which still decides."""
        own = signal.getsignal(signal.SIGINT)
        if threading.current_thread() is not threading.main_thread() or not callable(own):
            yield
            return

        def receive(number: int, frame: FrameType | None) -> None:
            self._hold(lambda: own(number, frame))

        signal.signal(signal.SIGINT, receive)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, own)

    def guarded(self, report: Callable[[Progress], object]) -> Callable[[Progress], None]:
        """A callback may stop the work as Ctrl-C does, and is then called no more."""
        return lambda progress: None if self.held else self._hold(lambda: report(progress))

    def _hold(self, action: Callable[[], object]) -> None:
        try:
            action()
        except KeyboardInterrupt:
            if self.held:
                raise
            self.held = True
            self._budget.end("signal")
            rewording.set(lambda message: "")  # a warning that is made an error would lose it all


def interrupt(result: Result | None) -> NoReturn:
    """Raise KeyboardInterrupt itself: by a subclass, Python would not die of the signal."""
    stop = KeyboardInterrupt(_HOW if result else "there was no result yet")
    stop.result = result  # type: ignore[attr-defined]
    raise stop from None
