"""Signals: the first asks for the best answer so far, and the second ends the process."""

import atexit
import os
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from modmax.running.budget import Budget

BRIEF_WORK = 0.5  # seconds for a stage signalled before it began; a pipe has several in a row
_BRIEF_PARSING = 0.7  # CPU seconds for which a signalled stage goes on parsing a network
_ECHO = 0.1  # timeout(1) and make send again what the process group has just received
_FATAL = (signal.SIGINT, signal.SIGTERM)


class Abandoned(BaseException):
    """Unwinds the main thread, so that children and files are cleared away before it dies."""

    def __init__(self, number: int) -> None:
        self.signal = number


class Watch:
    """When the process began, and the first signal that it received."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        """Start afresh, as in a new process."""
        self._began = time.monotonic()
        self._signal: int | None = None
        self._signalled = 0.0
        self._budget: Budget | None = None
        self._parsing = False

    def start(self) -> None:
        """Catch signals from now on."""
        for number in (*_FATAL, signal.SIGUSR1):
            signal.signal(number, self._receive)

    @property
    def dying(self) -> bool:
        """Whether the process will die by a signal once its answer is written."""
        return self._signal in _FATAL

    def elapsed(self) -> float:
        """Seconds since the process began."""
        return time.monotonic() - self._began

    def budget(self, time_limit: float = 0, grace: float = BRIEF_WORK) -> "Budget":
        """The budget of work that begins now, which a signal will end.

        The limit counts from the start of the process. A signal that came earlier leaves `grace`
        seconds.
        """
        from modmax.running.budget import Budget

        self._budget = budget = Budget(time_limit)
        if time_limit:
            budget.end("time-limit", after=time_limit - self.elapsed())
        if self._signal:
            budget.end("signal", after=grace)
        return budget

    @contextmanager
    def parsing(self) -> Iterator[None]:
        """Within this, SIGINT and SIGTERM soon end the process, which has no answer to lose.

        A small network is still read, so that a stage which was waiting for it can answer.
        """
        self._parsing = True
        try:
            self._limit_parsing()
            yield
        finally:
            self._parsing = False
            if self.dying:
                signal.setitimer(signal.ITIMER_PROF, 0)

    def _limit_parsing(self) -> None:
        if self._parsing and self.dying:
            signal.signal(signal.SIGPROF, self._abandon_parsing)
            signal.setitimer(signal.ITIMER_PROF, _BRIEF_PARSING)

    def _abandon_parsing(self, number: int, frame: FrameType | None) -> None:
        if self._parsing and self._signal:
            raise Abandoned(self._signal)

    def finish(self) -> None:
        """Die by SIGINT or SIGTERM if one came, for only that stops make and a shell's loop."""
        signal.signal(signal.SIGUSR1, signal.SIG_IGN)
        for number in _FATAL:
            signal.signal(number, signal.SIG_DFL)
        if self._signal in _FATAL:
            atexit._run_exitfuncs()  # libraries remove their temporary folders there
            die(self._signal)

    def _receive(self, number: int, frame: FrameType | None) -> None:
        if self._signal is None:
            self._signal, self._signalled = number, time.monotonic()
            if self._budget:
                self._budget.end("signal")
            self._limit_parsing()
        elif number != self._signal or time.monotonic() - self._signalled > _ECHO:
            raise Abandoned(number)


def die(number: int) -> NoReturn:
    """End the process as if the signal had never been caught."""
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(128 + number)  # process 1 of a container survives its own signals


watch = Watch()
