"""What can go wrong. Every message is one line that names the cause and, if it can, the remedy."""

import sys
import traceback
import warnings
from collections.abc import Callable
from contextvars import ContextVar

# Messages name flags. The Python API sets this to have notes name its arguments instead.
# A note that it leaves empty is dropped.
rewording: ContextVar[Callable[[str], str]] = ContextVar("rewording", default=str)


class ModmaxError(Exception):
    """The base of all errors that modmax raises on purpose."""


class InputError(ModmaxError, ValueError):
    """The input or an option is wrong."""


class CheckError(ModmaxError):
    """A claim was checked and does not hold."""


class SolverError(ModmaxError, RuntimeError):
    """A solver or the system failed."""


class ModmaxWarning(UserWarning):
    """A guess was made, or something happened that the user would not expect."""


def note(message: str) -> None:
    """Tell the user of a guess or a surprise, at the line that called modmax."""
    if not (message := rewording.get()(message)):
        return
    stack = traceback.walk_stack(sys._getframe())
    packages = (str(frame.f_globals.get("__name__")).partition(".")[0] for frame, _ in stack)
    outermost = max(level for level, package in enumerate(packages, 1) if package == "modmax")
    warnings.warn(message, ModmaxWarning, stacklevel=outermost + 1)
