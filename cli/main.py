"""The entry point of every command. It imports nothing heavy until signals are caught."""

import atexit
import gc
import io
import os
import sys
from contextlib import suppress
from typing import NoReturn

from .signals import Abandoned, die, watch

# Imports and documents make many objects and little garbage. Python's default is 700.
_OBJECTS_PER_COLLECTION = 100_000


def main() -> NoReturn:
    """Run the command that this process was called as, and end the process."""
    if sys.platform == "win32":  # which lacks the signals that come next
        try:
            import modmax  # noqa: F401
        except ImportError as refusal:
            print(refusal, file=sys.stderr)
            sys.exit(3)
    try:
        watch.start()
        from modmax.running.blas import limit_blas_from_start

        limit_blas_from_start()
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        from .dispatch import run

        status = run(sys.argv)
        watch.finish()
    except Abandoned as reason:
        die(reason.signal)
    _exit(status)


def _exit(status: int) -> NoReturn:
    """End without taking every module apart, which is a twentieth of a short run."""
    if "cProfile" in sys.modules:  # which has yet to write its report
        sys.exit(status)
    atexit._run_exitfuncs()  # libraries remove their temporary folders there
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError, AttributeError):  # the answer does not go through these
            stream.flush()
    os._exit(status)
