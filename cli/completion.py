"""Completion in the shell, by Typer's scripts and protocol."""

from inspect import Parameter, Signature
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer.completion import completion_init, get_completion_script  # type: ignore[attr-defined]

from modmax.base.options import Declared, options

from .commands import COMPLETING, NAMES, PROGRAMS, command_of
from .parsing import Command

Shell = Literal["bash", "zsh", "fish"]


def script(shell: Shell) -> str:
    """What a shell must load to complete every command."""
    return "".join(
        get_completion_script(prog_name=program, complete_var=COMPLETING, shell=shell) + "\n"
        for program in PROGRAMS
    )


def complete(program: str) -> None:
    """Print the words that may come next, and exit."""
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": []})
    if program == "modmax":
        app.callback()(stand_in(command_of(program)))
        for name in NAMES:
            app.command(name)(stand_in(command_of(f"modmax-{name}")))
    else:
        app.command()(stand_in(command_of(program)))
    completion_init()
    typer.main.get_command(app).main(prog_name=program, complete_var=COMPLETING)


def stand_in(command: Command) -> Command:
    """A function from which Typer can read the command's options. It is never called."""

    def declaration() -> None: ...

    parameters = [
        Parameter(each.name, Parameter.KEYWORD_ONLY, default=None, annotation=_for_typer(each))
        for each in options(command)
    ]
    declaration.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    declaration.__annotations__ = {each.name: each.annotation for each in parameters}
    declaration.__doc__ = command.__doc__
    return declaration


def _for_typer(declared: Declared) -> Any:
    option, kind = declared.option, declared.kind
    if option.positional:
        return Annotated[kind, typer.Argument(metavar=option.metavar, help=option.help)]
    if declared.choices:
        kind = Literal[declared.choices]
    elif kind is str and option.metavar == "FILE":
        kind = Path  # so that the shell completes it
    flags = ["/".join(declared.flags)] if kind is bool and declared.optional else declared.flags
    return Annotated[kind, typer.Option(*flags, metavar=option.metavar, help=option.help)]
