"""`modmax` without a command: the list of commands, and shell completion for them all."""

from typing import Annotated, Literal

import typer
from typer.completion import get_completion_script  # type: ignore[attr-defined]

from modmax import __version__
from modmax.model.errors import InputError

from .commands import NAMES, Manual
from .parsing import HELP_OPTIONS, complete_if_asked, completion_variable, register

Shell = Literal["bash", "zsh", "fish"]


def command(
    context: typer.Context,
    completion: Annotated[
        Shell | None,
        typer.Option(metavar="SHELL", help="Print completion for bash, zsh or fish to load."),
    ] = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Find communities of highest modularity, with a proof of how far from the best they can be.

    Each command is a filter: it reads a network, or the JSON document of an earlier stage, and
    adds to it. `modmax solve` is `modmax-solve`. Start there.

    Examples:
        modmax-solve net.txt | modmax-verify | modmax-export > communities.tsv
        modmax-lp net.txt | modmax-round | modmax-refine | modmax-bound
        modmax-sdp net.txt | modmax-cut | modmax-refine | modmax-bound
        eval "$(modmax --completion bash)"
    """
    if context.invoked_subcommand:
        raise InputError(f"name the command first: modmax {context.invoked_subcommand} ...")
    if version:
        print(f"modmax {__version__}", flush=True)
    elif completion:
        for program in ("modmax", *(f"modmax-{name}" for name in NAMES)):
            variable = completion_variable(program)
            script = get_completion_script(
                prog_name=program, complete_var=variable, shell=completion
            )
            print(script, flush=True)
    else:
        context.get_help()  # which prints it


def umbrella_context() -> typer.Context:
    """The umbrella as Typer sees it, with every command under it."""
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": HELP_OPTIONS})
    manual = Manual.of(command)
    app.callback(invoke_without_command=True, help=manual.help, epilog=manual.epilog)(command)
    for name in NAMES:
        register(app, name)
    return typer.Context(typer.main.get_command(app), info_name="modmax")


def umbrella(arguments: list[str]) -> None:
    """Run `modmax` on arguments that do not begin with a command."""
    context = umbrella_context()
    complete_if_asked(context)
    context.command.main(arguments, "modmax", standalone_mode=False)
