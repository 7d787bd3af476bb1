"""Running an outside solver in a child process, so that it can be stopped at any moment."""

import contextlib
import subprocess
from collections.abc import Sequence
from pathlib import Path

from ..model.errors import SolverError
from .budget import Budget

_POLL_SECONDS = 0.05


def run_child(name: str, command: Sequence[str | Path], folder: Path, budget: Budget) -> bool:
    """Run a command that leaves its files in `folder`. Return False if the budget ended first."""
    log = folder / "log"
    with log.open("wb") as output:
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        while child.poll() is None and not budget.spent():
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(_POLL_SECONDS)
    finally:
        child.kill()
        child.wait()
    if child.returncode == 0:
        return True
    if budget.spent():
        return False
    last_words = log.read_text(errors="replace").strip().rpartition("\n")[2]
    raise SolverError(f"{name} failed with status {child.returncode}: {last_words or 'no message'}")
