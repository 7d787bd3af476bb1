"""From a command line to an exit status."""

import signal
from pathlib import Path

import typer

from modmax.model.errors import CheckError, InputError, SolverError

from . import messages
from .commands import NAMES
from .parsing import call
from .signals import Abandoned

STATUSES = {
    0: "An answer, also at a time limit or after SIGUSR1.",
    1: "A check failed: --max-gap, or modmax-verify.",
    2: "Wrong usage or input.",
    3: "A solver or the system failed.",
}


def run(argv: list[str]) -> int:
    """Run `modmax-NAME ARGUMENTS` or `modmax NAME ARGUMENTS`, and turn any failure into one line."""
    name, arguments = Path(argv[0]).name.removeprefix("modmax-"), argv[1:]
    if name not in NAMES and arguments and arguments[0] in NAMES:
        name, *arguments = arguments
    program = f"modmax-{name}" if name in NAMES else "modmax"
    with messages.speaking_as(program):
        try:
            if name in NAMES:
                call(name, arguments)
            else:
                from .umbrella import umbrella

                umbrella(arguments)
        except typer.Exit as ending:
            return ending.exit_code
        except BrokenPipeError:
            raise Abandoned(signal.SIGPIPE) from None
        except Exception as error:
            status, message = _explain(error, program)
            messages.say(message)
            if status == 3:
                messages.trace(error)
            return status
    return 0


def _explain(error: Exception, program: str) -> tuple[int, str]:
    match error:
        case CheckError():
            return 1, str(error)
        case InputError():
            return 2, str(error)
        case typer.TyperException():
            return 2, f"{error.format_message().rstrip('.')}; see {program} --help"
        case SolverError():
            return 3, str(error)
        case OSError(strerror=str(reason)):
            return 3, f"{error.filename}: {reason}" if error.filename else reason
        case MemoryError():
            return 3, "out of memory; allow the job more, or use fewer --threads"
    return 3, f"internal error: {error!r}; -v shows where"
