"""Completion in the shell, by Typer's scripts and protocol."""

from typing import Literal

import typer
from typer.completion import completion_init, get_completion_script  # type: ignore[attr-defined]

from .commands import NAMES, PROGRAMS, command_of
from .parsing import new_app, stand_in

Shell = Literal["bash", "zsh", "fish"]
VARIABLE = "_MODMAX_COMPLETE"  # set by the shell when it calls a command on a press of Tab


def script(shell: Shell) -> str:
    """What a shell must load to complete every command."""
    return "".join(
        get_completion_script(prog_name=program, complete_var=VARIABLE, shell=shell) + "\n"
        for program in PROGRAMS
    )


def complete(program: str) -> None:
    """Print the words that may come next, and exit."""
    app = new_app()
    if program == "modmax":
        app.callback()(stand_in(command_of(program)))
        for name in NAMES:
            app.command(name)(stand_in(command_of(f"modmax-{name}")))
    else:
        app.command()(stand_in(command_of(program)))
    completion_init()
    typer.main.get_command(app).main(prog_name=program, complete_var=VARIABLE)
