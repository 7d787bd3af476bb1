"""From the words typed to a call of a command, whose signature declares its options.

Typer splits the words and completes them. Values are converted here, since Typer's own conversion
imports pydantic, which would double the start-up of every stage.
"""

import math
import re
from collections.abc import Callable
from inspect import Parameter, Signature
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, get_origin

import typer

from modmax.model.errors import InputError
from modmax.model.options import Declared, arguments, options

Command = Callable[..., None]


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


def new_app() -> typer.Typer:
    """An application that has no options of Typer's making."""
    return typer.Typer(add_completion=False, context_settings={"help_option_names": []})


def split(command: Command, words: list[str]) -> tuple[dict[str, Any], list[str]]:
    """The words given for each parameter, and those that are left over."""
    app = new_app()
    app.command()(stand_in(command))
    context = typer.Context(typer.main.get_command(app), help_option_names=[])
    given, extra, _ = context.command.make_parser(context).parse_args(_filled_in(command, words))
    return given, extra


def call(command: Command, given: dict[str, Any]) -> None:
    """Call a command with the values of the words given."""
    values = {
        each.name: _value(each, given[each.name])
        for each in options(command)
        if given.get(each.name) not in (None, ())
    }
    command(**arguments(command, values))


def _filled_in(command: Command, words: list[str]) -> list[str]:
    """Give its value to a flag that may stand alone, if another flag or nothing follows it."""
    alone = {each.flags[-1]: each.option.alone for each in options(command) if each.option.alone}
    return [
        f"{word}={alone[word]}" if word in alone and re.match(r"-(?!\d)", after) else word
        for word, after in pairwise([*words, "-"])
    ]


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


def _value(declared: Declared, word: Any) -> Any:
    label = "FILE" if declared.option.positional else declared.flags[-1]
    if get_origin(declared.kind) is list:
        return [_value(declared._replace(annotation=str), each) for each in word]
    if word == "":
        raise InputError(f"{label} is empty; is a shell variable unset?")
    if declared.choices:
        value, allowed = word, word in declared.choices
    elif declared.kind in (int, float):
        value = _number(word, declared.kind)
        allowed = declared.in_range(value)
    else:
        return declared.kind(word)
    if not allowed:
        raise InputError(f"{label} takes {declared.expected}, not '{word}'")
    return value


def _number(word: str, kind: type[float]) -> float:
    try:
        return kind(word) + 0  # which turns -0.0 into 0.0
    except ValueError:
        return math.nan
