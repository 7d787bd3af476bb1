"""The log of -v: a row of figures every few seconds, as solvers print them."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from modmax.base.figures import nearest, upward
from modmax.running.run import Progress

from .messages import log
from .signals import watch

_INTERVAL = 5.0  # seconds between rows; an hour makes 720 of them
_ROWS_PER_HEADER = 20  # so that one is in view on any terminal
_COLUMNS = "{:>7} {:>10} {:>10} {:>10} {:>10} {:>6}  {}"
_HEADER = _COLUMNS.format("time", "best", "bound", "gap", "cuts", "open", "activity")


@contextmanager
def logging_progress(interval: float = _INTERVAL) -> Iterator[Callable[[Progress], None]]:
    """Give the function to which a stage reports, and log the first report and then the latest.

    The rows come from a thread of their own, and so go on through a long step of the solver.
    """
    latest, rows, lock, done = Progress("working"), 0, threading.Lock(), threading.Event()
    heard = False

    def write() -> None:
        nonlocal rows
        with lock:
            if rows % _ROWS_PER_HEADER == 0:
                log(_HEADER)
            log(_row(latest, watch.elapsed()))
            rows += 1

    def report(progress: Progress) -> None:
        nonlocal latest, heard
        latest = progress
        if not heard:
            heard = True
            write()

    def repeat() -> None:
        while not done.wait(interval):
            write()

    writer = threading.Thread(target=repeat, daemon=True)
    writer.start()
    try:
        yield report
    finally:
        done.set()
        writer.join()


def _row(progress: Progress, seconds: float) -> str:
    score, bound, gap = progress.score, progress.bound, progress.gap
    return _COLUMNS.format(
        f"{seconds:.0f} s",
        "-" if score is None else nearest(score),
        *("-" if figure is None else upward(figure) for figure in (bound, gap)),
        *("-" if count is None else count for count in (progress.cuts, progress.open_nodes)),
        progress.activity,
    )
