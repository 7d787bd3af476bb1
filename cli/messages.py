"""Standard error: one line for each failure, guess or surprise."""

import logging
import re
import sys
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from modmax.base.errors import ModmaxWarning

# Control codes, line separators, reversals of direction, and bytes that were not text.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")

_log = logging.getLogger("modmax")


class AlreadyToldError(Exception):
    """Ends a command with this status and no message, since the cause has had its line."""

    def __init__(self, status: int) -> None:
        self.status = status


class _Handler(logging.Handler):
    program = "modmax"

    def emit(self, record: logging.LogRecord) -> None:
        if record.name.partition(".")[0] == _log.name:
            say(record.getMessage())


_handler = _Handler()


def printable(text: str, keep: str = "") -> str:
    r"""Text that no terminal obeys: control codes are spelt out, but for those in `keep`.

    >>> print(printable("a\tb\x1b[31m"))
    a\tb\x1b[31m
    """
    return _UNPRINTABLE.sub(lambda code: code[0] if code[0] in keep else ascii(code[0])[1:-1], text)


def program() -> str:
    """The name of the running command."""
    return _handler.program


def say(message: str) -> None:
    """Write one line, whatever -q says."""
    with suppress(OSError, AttributeError):  # a closed standard error must not cost the answer
        sys.stderr.write(f"{program()}: {printable(message)}\n")


def tell(message: str) -> None:
    """Write one line, unless -q was given."""
    _log.warning(message)


def log(message: str) -> None:
    """Write one line, if -v was given."""
    _log.info(message)


def trace(error: BaseException) -> None:
    """Show where an error arose, if -v was given."""
    for line in "".join(traceback.format_exception(error)).splitlines():
        log(line)


def set_volume(*, quiet: bool, verbose: bool) -> None:
    """Follow -q and -v."""
    _log.setLevel(logging.ERROR if quiet else logging.INFO if verbose else logging.WARNING)


@contextmanager
def speaking_as(name: str) -> Iterator[None]:
    """Print the library's notes and log in a command's name, and keep other libraries quiet."""

    def show(message: Warning | str, category: type[Warning], *where: object) -> None:
        if category is ModmaxWarning:  # a library may have let its own through again
            _log.warning("%s", message)

    _handler.program = name
    set_volume(quiet=False, verbose=False)
    logging.root.addHandler(_handler)
    try:
        with warnings.catch_warnings(action="ignore"):
            warnings.simplefilter("always", ModmaxWarning)
            warnings.showwarning = show  # type: ignore[assignment]
            yield
    finally:
        logging.root.removeHandler(_handler)
