"""The entry point of every command. It imports nothing heavy until signals are caught."""

import gc
import io
import sys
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
    gc.freeze()  # spares the interpreter a last collection
    sys.exit(status)
