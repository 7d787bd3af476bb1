"""What every stage does around its own work."""

from ..base.errors import note
from ..document.document import Document, OptionValue, Stage
from ..record.results import with_stage
from .run import Run

_WHY = {
    "time-limit": "the time limit was reached",
    "signal": "stopped by a signal",
    "memory": "stopped for lack of memory or disk space",
}


def finished(
    document: Document,
    run: Run,
    name: str,
    options: dict[str, OptionValue],
    solver: str | None = None,
    converged: bool | None = None,
) -> Document:
    """Record that a stage ran, and say so if it was cut short."""
    stopped = run.budget.stopped
    if stopped in _WHY and not run.budget.noted:  # a stage may run another within itself
        run.budget.noted = True
        note(f"{_WHY[stopped]}; this is the best answer so far")
    return with_stage(
        document, Stage(name, {**options, "seed": run.seed}, solver, converged, stopped)
    )
