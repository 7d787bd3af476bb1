"""A line, on a terminal or in a notebook, in which the score and the bound close in."""

import io
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import copy_context
from importlib import import_module
from typing import TYPE_CHECKING

from ..base.figures import nearest, upward
from .run import Progress

if TYPE_CHECKING:
    from rich.table import Table

_DELAY = 0.4  # seconds: most small runs end sooner, and never pay for importing rich
_FRAME = 0.2  # seconds between drawings, each of which takes the interpreter from the solver
_BAR_WIDTH = 8  # so that the line fits in 80 columns
_CELL_WIDTH = 100  # columns


@contextmanager
def showing_progress(*, quiet: bool) -> Iterator[Callable[[Progress], None]]:
    """Give the function to which a stage reports, and draw what it hears if a person watches."""
    line = _Line()
    paint = _paint_cell if _in_notebook() else _paint_terminal if _in_view() else None
    if quiet or paint is None or not _is_foremost():
        yield line.update
        return
    done = threading.Event()
    painter = threading.Thread(target=copy_context().run, args=(paint, line, done), daemon=True)
    painter.start()
    try:
        yield line.update
    finally:
        done.set()
        painter.join()


def _is_foremost() -> bool:
    """Of calls that run side by side, on threads or in a pool of processes, none draws."""
    pools = sys.modules.get("multiprocessing")
    in_pool = pools is not None and pools.parent_process() is not None
    return threading.current_thread() is threading.main_thread() and not in_pool


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _in_view() -> bool:
    """Whether standard error is a terminal, and not one on which we run in the background."""
    if sys.stderr is None or not sys.stderr.isatty():
        return False
    try:
        return os.tcgetpgrp(sys.stderr.fileno()) == os.getpgrp()
    except OSError:  # not the controlling terminal, so there is no background
        return True


def _paint_cell(line: "_Line", done: threading.Event) -> None:
    if done.wait(_DELAY):
        return
    from rich.console import Console

    console = Console(file=io.StringIO(), force_jupyter=False, color_system=None, width=_CELL_WIDTH)
    shown = import_module("IPython.display").DisplayHandle()
    show = shown.display
    while not done.is_set():
        with console.capture() as drawn:
            console.print(line.drawn(), end="")
        show({"text/plain": drawn.get().rstrip()}, raw=True)
        show = shown.update
        done.wait(_FRAME)
    show({"text/plain": ""}, raw=True)


def _paint_terminal(line: "_Line", done: threading.Event) -> None:
    if done.wait(_DELAY):
        return
    from rich.console import Console
    from rich.live import Live

    console = Console(stderr=True)
    with Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False) as live:
        console.show_cursor()  # or Ctrl-Z and SIGKILL would leave it hidden
        while not done.is_set():
            live.update(line.drawn(), refresh=True)
            done.wait(_FRAME)


class _Line:
    def __init__(self) -> None:
        self._began = time.monotonic()
        self._progress = Progress("working")
        self._widest_gap = 0.0

    def update(self, progress: Progress) -> None:
        self._progress = progress

    def drawn(self) -> "Table":
        from rich.progress_bar import ProgressBar
        from rich.table import Table
        from rich.text import Text

        progress = self._progress
        score, bound, gap = progress.score, progress.bound, progress.gap
        cells: list[Text | ProgressBar] = [Text(f"{time.monotonic() - self._began:.0f} s", "dim")]
        if score is not None:
            cells.append(Text.assemble("best ", (nearest(score), "bold")))
        if gap is not None:
            self._widest_gap = widest = max(self._widest_gap, gap)
            cells.append(ProgressBar(widest, widest - gap, _BAR_WIDTH))
        if bound is not None:
            cells.append(Text.assemble("bound ", (upward(bound), "bold")))
        if gap is not None:
            cells.append(Text(f"gap {upward(gap)}"))
        grid = Table.grid(padding=(0, 2))
        for _ in cells:
            grid.add_column(no_wrap=True)  # on a narrow terminal the activity gives way
        grid.add_row(*cells, Text(progress.activity, "dim", no_wrap=True, overflow="ellipsis"))
        return grid
