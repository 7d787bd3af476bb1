"""From a command's signature to its options, and from the words typed to a call.

A parameter whose type is a dataclass stands for that class's fields, so that a group of options is
declared once. Typer splits the words, writes the help and completes. Values are converted here,
since Typer's own conversion imports pydantic, which would double the start-up of every stage.
"""

import inspect
import math
import os
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin

import typer
from typer.completion import completion_init  # type: ignore[attr-defined]

from modmax import __version__
from modmax.model.errors import InputError

from .commands import Manual, function_of

HELP_OPTIONS = ["-h", "--help"]


def call(name: str, arguments: list[str]) -> None:
    """Run a command on its arguments."""
    context = context_of(name)
    complete_if_asked(context)
    given, extra, _ = context.command.make_parser(context).parse_args(arguments)
    if given.get("help"):
        context.get_help()  # which prints it
    elif given.get("version"):
        print(f"modmax-{name} {__version__}", flush=True)
    elif extra:
        raise InputError(f"takes one FILE, but was also given {extra[0]}")
    else:
        _bind(function_of(name), given)


def context_of(name: str) -> typer.Context:
    """A command as Typer sees it."""
    app = typer.Typer(add_completion=False)
    register(app, name)
    command = typer.main.get_command(app)
    return typer.Context(command, info_name=f"modmax-{name}", help_option_names=HELP_OPTIONS)


def register(app: typer.Typer, name: str) -> None:
    """Declare a command to Typer, with its groups of options spread out."""

    def declaration() -> None:
        """Never called: Typer only reads the signature."""

    function = function_of(name)
    parameters = list(_spread(function))
    declaration.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    declaration.__annotations__ = {each.name: each.annotation for each in parameters}
    manual = Manual.of(function)
    app.command(name, help=manual.help, epilog=manual.epilog)(declaration)


def complete_if_asked(context: typer.Context) -> None:
    """Print completions and exit, if it is the shell that calls on a press of Tab."""
    if os.environ.get(completion_variable(context.command_path)):
        completion_init()
        context.command.main(prog_name=context.command_path)


def completion_variable(program: str) -> str:
    """The environment variable through which a shell asks a program for completions."""
    return f"_{program}_COMPLETE".replace("-", "_").upper()


def _spread(target: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    for parameter in inspect.signature(target).parameters.values():
        if _is_group(parameter.annotation):
            yield from _spread(parameter.annotation)
        else:
            yield parameter.replace(kind=parameter.KEYWORD_ONLY)


def _bind(target: Callable[..., Any], given: dict[str, Any]) -> Any:
    values = {}
    for name, parameter in inspect.signature(target).parameters.items():
        if _is_group(parameter.annotation):
            values[name] = _bind(parameter.annotation, given)
        elif given.get(name) not in (None, ()):
            values[name] = _convert(name, given[name], *get_args(parameter.annotation))
    return target(**values)


def _is_group(annotation: Any) -> bool:
    return isinstance(annotation, type) and is_dataclass(annotation)


def _convert(name: str, word: Any, kind: Any, declared: typer.models.ParameterInfo) -> Any:
    label = "FILE" if isinstance(declared, typer.models.ArgumentInfo) else f"--{name}"
    label = label.replace("_", "-")
    if get_origin(kind) in (Union, UnionType):
        kind = get_args(kind)[0]
    if get_origin(kind) is list:
        return [_convert(name, each, get_args(kind)[0], declared) for each in word]
    if get_origin(kind) is Literal:
        if word not in get_args(kind):
            raise InputError(f"{label} takes one of {', '.join(get_args(kind))}, not '{word}'")
        return word
    if kind in (int, float):
        return _number(label, word, kind, declared.min or 0, declared.max)
    if word == "":
        raise InputError(f"{label} is empty; is a shell variable unset?")
    return kind(word)


def _number(label: str, word: str, kind: type[float], least: float, most: float | None) -> float:
    try:
        value = kind(word) + 0  # which turns -0.0 into 0.0
    except ValueError:
        value = math.nan
    if least <= value < math.inf and (most is None or value <= most):
        return value
    span = f"of {least} or more" if most is None else f"from {least} to {int(most):,}"
    raise InputError(f"{label} takes a {'whole ' * (kind is int)}number {span}, not '{word}'")
