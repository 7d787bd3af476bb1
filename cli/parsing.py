"""From a command's signature to its options, and from the words typed to a call.

A parameter whose type is a dataclass stands for that class's fields, so that a group of options is
declared once. Typer splits the words and completes them. Values are converted here, since Typer's
own conversion imports pydantic, which would double the start-up of every stage.
"""

import inspect
import math
from collections.abc import Callable, Iterator
from dataclasses import is_dataclass
from types import UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin

import typer
from typer.models import ArgumentInfo, ParameterInfo

from modmax.model.errors import InputError

Command = Callable[..., None]


class Declared(NamedTuple):
    """One option or argument, as a signature declares it."""

    name: str
    kind: Any
    default: Any
    info: ParameterInfo

    @classmethod
    def of(cls, parameter: inspect.Parameter) -> "Declared":
        """Take apart `name: Annotated[kind | None, info] = default`."""
        kind, info = get_args(parameter.annotation)
        if get_origin(kind) in (Union, UnionType):
            kind = get_args(kind)[0]
        return cls(parameter.name, kind, parameter.default, info)

    @property
    def positional(self) -> bool:
        """Whether it is the input file, not an option."""
        return isinstance(self.info, ArgumentInfo)

    @property
    def choices(self) -> tuple[str, ...]:
        """The words that it takes, if there is a list of them."""
        return get_args(self.kind) if get_origin(self.kind) is Literal else ()

    @property
    def flags(self) -> list[str]:
        """The names by which an option is given."""
        # Within Annotated, the first name lands in the place of the default.
        spelt = [self.info.default, *(self.info.param_decls or ())]
        names = [name for each in spelt if isinstance(each, str) for name in each.split("/")]
        return names or [f"--{self.name.replace('_', '-')}"]


def parameters(target: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    """A command's parameters, with its groups spread out."""
    for parameter in inspect.signature(target).parameters.values():
        if _is_group(parameter.annotation):
            yield from parameters(parameter.annotation)
        else:
            yield parameter.replace(kind=parameter.KEYWORD_ONLY)


def stand_in(command: Command) -> Command:
    """A function from which Typer can read the command's options. It is never called."""

    def declaration() -> None: ...

    spread = list(parameters(command))
    declaration.__signature__ = inspect.Signature(spread)  # type: ignore[attr-defined]
    declaration.__annotations__ = {each.name: each.annotation for each in spread}
    declaration.__doc__ = command.__doc__
    return declaration


def new_app() -> typer.Typer:
    """An application that has no options of Typer's making."""
    return typer.Typer(add_completion=False, context_settings={"help_option_names": []})


def split(command: Command, arguments: list[str]) -> tuple[dict[str, Any], list[str]]:
    """The words given for each parameter, and those that are left over."""
    app = new_app()
    app.command()(stand_in(command))
    context = typer.Context(typer.main.get_command(app), help_option_names=[])
    given, extra, _ = context.command.make_parser(context).parse_args(arguments)
    return given, extra


def call(target: Callable[..., Any], given: dict[str, Any]) -> Any:
    """Call a command, or make one of its groups, with the values of the words given."""
    values = {}
    for name, parameter in inspect.signature(target).parameters.items():
        if _is_group(parameter.annotation):
            values[name] = call(parameter.annotation, given)
        elif given.get(name) not in (None, ()):
            values[name] = _value(Declared.of(parameter), given[name])
    return target(**values)


def _is_group(annotation: Any) -> bool:
    return isinstance(annotation, type) and is_dataclass(annotation)


def _value(declared: Declared, word: Any) -> Any:
    label = "FILE" if declared.positional else declared.flags[-1]
    if get_origin(declared.kind) is list:
        return [_value(declared._replace(kind=str), each) for each in word]
    if word == "":
        raise InputError(f"{label} is empty; is a shell variable unset?")
    if declared.choices:
        if word not in declared.choices:
            raise InputError(f"{label} takes one of {', '.join(declared.choices)}, not '{word}'")
        return word
    if declared.kind in (int, float):
        return _number(label, word, declared.kind, declared.info.min or 0, declared.info.max)
    return declared.kind(word)


def _number(label: str, word: str, kind: type[float], least: float, most: float | None) -> float:
    try:
        value = kind(word) + 0  # which turns -0.0 into 0.0
    except ValueError:
        value = math.nan
    if least <= value < math.inf and (most is None or value <= most):
        return value
    span = f"of {least} or more" if most is None else f"from {least} to {int(most):,}"
    raise InputError(f"{label} takes a {'whole ' * (kind is int)}number {span}, not '{word}'")
