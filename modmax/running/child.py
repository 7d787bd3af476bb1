"""Running an outside solver in a child process, so that it can be stopped at any moment."""

import signal
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE, STDOUT, Popen, TimeoutExpired

from ..base.errors import SolverError
from .budget import Budget

_POLL_SECONDS = 0.05
# Terminals and schedulers send these to a whole job. A child that died of one before the parent's
# budget had ended would seem to have failed.
_JOB_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGUSR1}
# How a program ends that lacks a library or an interpreter, or needs a newer processor.
_UNFIT = {126, 127, -signal.SIGILL}
# Nothing is written to the guard, so `read` returns only if this process dies without tidying up.
_GUARD = 'read -r _; kill -KILL "$1"; rm -rf -- "$2"'


class StartError(SolverError):
    """A program cannot run on this machine at all."""


def run_child(name: str, command: Sequence[str | Path], folder: Path, budget: Budget) -> bool:
    """Run a command that leaves its files in `folder`. Return False if the budget ended first.

    The folder must be a temporary one: if this process is killed, it goes with the child.
    """
    log = folder / "log"
    with ExitStack() as stack:
        output = stack.enter_context(log.open("wb"))
        with _job_signals_blocked():
            try:
                child = Popen(command, stdin=DEVNULL, stdout=output, stderr=STDOUT)
            except OSError as error:
                raise StartError(
                    f"{name} cannot start on this machine ({error.strerror})"
                ) from None
            stack.enter_context(child)
            stack.callback(child.kill)
            stack.enter_context(_guarded(child.pid, folder))
        while child.poll() is None and not budget.spent():
            with suppress(TimeoutExpired):
                child.wait(_POLL_SECONDS)
    if child.returncode == 0:
        return True
    if budget.spent():
        return False
    failure = _failure(child.returncode, log)
    if child.returncode in _UNFIT:
        raise StartError(f"{name} cannot start on this machine (it {failure})")
    raise SolverError(f"{name} {failure}")


@contextmanager
def _job_signals_blocked() -> Iterator[None]:
    """Children inherit the mask, which holds even if they install handlers of their own."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _JOB_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _guarded(child: int, folder: Path) -> Iterator[None]:
    """Keep a shell waiting to clear the child and its folder away, should this process die."""
    command = ["/bin/sh", "-c", _GUARD, "modmax-guard", str(child), str(folder)]
    with Popen(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, process_group=0) as guard:
        try:
            yield
        finally:
            guard.kill()


def _failure(status: int, log: Path) -> str:
    if status == -signal.SIGKILL:
        return "was killed, perhaps for lack of memory"
    last_words = log.read_text(errors="replace").strip().rpartition("\n")[2]
    return f"failed with status {status}: {last_words or 'no message'}"
