"""How an option is declared: once, for the commands and for Python.

An option is a parameter of a function, or a field of a dataclass, in this form:

    trials: Annotated[int, Option(metavar="N", min=1, help="How many to try.")] = 1000

A command or a public function takes over all the options of a dataclass by a parameter of that
type, and those of a stage by a parameter that is annotated with `OptionsOf`.
"""

import inspect
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, is_dataclass
from functools import cache, partial
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

MAX_COUNT = 2**31 - 1  # kernels count in 32 bits


@dataclass(frozen=True, kw_only=True, eq=False)
class Option:
    """What a type and a default do not say of an option."""

    help: str
    metavar: str | None = None
    min: float = 0
    max: float | None = None  # None allows MAX_COUNT of a whole number, and else anything finite
    choices: tuple[str, ...] = ()  # for a list that a registry holds; else the type is a Literal
    flags: tuple[str, ...] = ()  # if not the name; of a `bool | None`, those for True and False
    alone: str | None = None  # the value that the flag stands for when no value follows it
    group: str = "Options"  # its heading in --help
    positional: bool = False
    python_help: str | None = None  # marks one that takes objects, checked where they are read


Keep = Annotated[
    int | None,
    Option(
        metavar="N",
        min=1,
        help="Keep the N best distinct partitions. By default as many as came in, or one.",
    ),
]
At = Annotated[
    float | None,
    Option(metavar="X", help="Take from a sweep the partition that is best at resolution X."),
]
Seed = Annotated[
    int,
    Option(
        metavar="N",
        max=2**53 - 1,  # the document holds it, and jq keeps no larger integer whole
        group="Running",
        help="The seed of every random choice.",
    ),
]


class OptionsOf(NamedTuple):
    """Marks a parameter that receives `function` with the values of its options filled in."""

    function: Callable[..., Any]


class Declared(NamedTuple):
    """One option, with what its signature says of it."""

    name: str
    annotation: Any
    default: Any
    option: Option

    @property
    def types(self) -> tuple[Any, ...]:
        """The members of its type, if that is a union, or else that type alone."""
        united = get_origin(self.annotation) in (Union, UnionType)
        return get_args(self.annotation) if united else (self.annotation,)

    @property
    def kind(self) -> Any:
        """The type of a value that is typed on a command line."""
        return self.types[0]

    @property
    def optional(self) -> bool:
        """Whether it takes None."""
        return NoneType in self.types

    @property
    def choices(self) -> tuple[str, ...]:
        """The words that it takes, if there is a list of them."""
        return get_args(self.kind) if get_origin(self.kind) is Literal else self.option.choices

    @property
    def flags(self) -> tuple[str, ...]:
        """Its names on a command line."""
        return self.option.flags or (f"--{self.name.replace('_', '-')}",)

    @property
    def most(self) -> float | None:
        """The largest number that it takes."""
        return MAX_COUNT if self.option.max is None and self.kind is int else self.option.max

    @property
    def expected(self) -> str:
        """The choices or numbers that it takes, in words."""
        if self.choices:
            return f"one of {', '.join(self.choices)}"
        least, most = self.option.min, self.most
        span = f"of {least} or more" if most is None else f"from {least} to {int(most):,}"
        return f"a {'whole ' * (self.kind is int)}number {span}"

    def in_range(self, number: float) -> bool:
        """Whether it takes this number."""
        return self.option.min <= number < math.inf and (self.most is None or number <= self.most)


def options(target: Callable[..., Any]) -> Iterator[Declared]:
    """The options of a function or a dataclass, with all that it takes over."""
    for name, parameter in _parameters(target).items():
        match _marker(parameter):
            case Option() as option:
                yield Declared(name, get_args(parameter.annotation)[0], parameter.default, option)
            case OptionsOf(source) | (type() as source):
                yield from options(source)


def arguments(target: Callable[..., Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords with which to call `target`, given a value for each option that was set."""
    keywords = {}
    for name, parameter in _parameters(target).items():
        match _marker(parameter):
            case Option():
                keywords[name] = values.get(name, parameter.default)
            case OptionsOf(function):
                keywords[name] = partial(function, **arguments(function, values))
            case type() as group:
                keywords[name] = group(**arguments(group, values))
    return keywords


@cache
def _parameters(target: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
    return inspect.signature(target).parameters


def _marker(parameter: inspect.Parameter) -> object:
    annotation = parameter.annotation
    if get_origin(annotation) is Annotated:
        return get_args(annotation)[1]
    is_group = is_dataclass(annotation) and any(options(annotation))  # type: ignore[arg-type]
    return annotation if is_group else None
