"""A file per command. The signature of `command` gives its options, the docstring its help."""

from importlib import import_module

from ..parsing import Command

NAMES = (
    "solve",
    "sweep",
    "cores",
    "significance",
    "bootstrap",
    "bound",
    "verify",
    "export",
    "plot",
    "lp",
    "round",
    "sdp",
    "cut",
    "refine",
    "merge",
)
PROGRAMS = ("modmax", *(f"modmax-{name}" for name in NAMES))
COMPLETING = "_MODMAX_COMPLETE"  # the shell sets this variable when Tab is pressed


def command_of(program: str) -> Command:
    """Import one command, and with it only the part of the library that it uses."""
    module = "..umbrella" if program == "modmax" else f".{program.removeprefix('modmax-')}"
    command: Command = import_module(module, __name__).command
    return command
