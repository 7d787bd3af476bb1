"""The options that say how a stage runs."""

from dataclasses import dataclass
from typing import Annotated

from ..base.options import Option, Seed
from .budget import TIME_LIMIT

_MAX_SECONDS = 10**9  # thirty years, which a system's timers can still count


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
            f"{TIME_LIMIT:g} for modmax-lp, modmax-sweep and modmax-cores, and for modmax-solve "
            "without --checkpoint; else none.",
        ),
    ] = None
