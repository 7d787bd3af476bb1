"""The options that say how a stage runs."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, TypeVar

from ..base.options import Option, Seed

_MAX_SECONDS = 10**9  # thirty years, which a system's timers can still count
_TIME_LIMIT = 60.0
_OPEN_ENDED: set[object] = set()

_Stage = TypeVar("_Stage")


def open_ended(stage: _Stage) -> _Stage:
    """Mark a stage that could go on for days, and so has a time limit by default."""
    _OPEN_ENDED.add(stage)
    return stage


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """The seed, the processors and the time that a stage may use."""

    seed: Seed = 0
    threads: Annotated[
        int | None,
        Option(
            metavar="N",
            min=1,
            group="Running",
            help="Threads to work on. By default one for each processor that the job may use.",
        ),
    ] = None
    time_limit: Annotated[
        float | None,
        Option(
            metavar="SECONDS",
            max=_MAX_SECONDS,
            group="Running",
            help="Answer this many seconds after the start; 0 sets no limit. By default "
            f"{_TIME_LIMIT:g} for modmax-lp, modmax-sweep, modmax-cores, modmax-significance and "
            "modmax-bootstrap, and for modmax-solve without --checkpoint; else none.",
        ),
    ] = None

    def seconds_for(self, stage: partial[Any]) -> float:
        """The time limit of a stage, or 0 for none. One with a checkpoint is meant to run long."""
        if self.time_limit is not None:
            return self.time_limit
        limited = stage.func in _OPEN_ENDED and not stage.keywords.get("checkpoint")
        return _TIME_LIMIT if limited else 0
