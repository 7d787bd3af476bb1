"""From a command line to an exit status."""

import os
import signal
from pathlib import Path

from modmax import __version__
from modmax.base.errors import CheckError, InputError, SolverError

from . import messages
from .commands import COMPLETING, NAMES, PROGRAMS, command_of
from .output import write_standard_output
from .parsing import UsageError, call, split
from .signals import Abandoned


def run(argv: list[str]) -> int:
    """Run `modmax-NAME ARGUMENTS` or `modmax NAME ARGUMENTS`. Any failure becomes one line."""
    program, arguments = Path(argv[0]).name, argv[1:]
    if program not in PROGRAMS:
        program = "modmax"
    if program == "modmax" and arguments[:1] == ["help"]:
        topic = [word.removeprefix("modmax-") for word in arguments[1:2] if word != "help"]
        arguments = topic if topic and topic[0] not in NAMES else [*topic, "--help"]
    if program == "modmax" and arguments and arguments[0] in NAMES:
        program, arguments = f"modmax-{arguments[0]}", arguments[1:]
    with messages.speaking_as(program):
        try:
            _carry_out(program, arguments)
        except messages.AlreadyToldError as failure:
            return failure.status
        except BrokenPipeError:
            raise Abandoned(signal.SIGPIPE) from None
        except Exception as error:
            status, message = _explain(error, program)
            messages.say(message)
            if status == 3:
                messages.trace(error)
            return status
    return 0


def _carry_out(program: str, arguments: list[str]) -> None:
    if os.environ.get(COMPLETING):
        from .completion import complete

        complete(program)
    command = command_of(program)
    given, extra = split(command, arguments)
    if given.get("help"):
        from .manual import Manual

        write_standard_output(Manual.of(program).help().encode())
    elif given.get("version"):
        write_standard_output(f"{program} {__version__}\n".encode())
    elif extra and program == "modmax":
        raise InputError(f"the first word must be one of {', '.join(NAMES)}, not '{extra[0]}'")
    else:
        call(command, given)


def _explain(error: Exception, program: str) -> tuple[int, str]:
    match error:
        case CheckError():
            return 1, str(error)
        case InputError():
            return 2, str(error)
        case UsageError():
            return 2, f"{error}; see {program} --help"
        case SolverError():
            return 3, str(error)
        case OSError(strerror=str(reason)):
            return 3, f"{error.filename}: {reason}" if error.filename else reason
        case MemoryError():
            return 3, "out of memory; allow the job more, or use fewer --threads"
    return 3, f"internal error: {error!r}; -v shows where"
