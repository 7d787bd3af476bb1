"""From the options that a function declares to its public signature, docstring and checks."""

import inspect
import math
import os
import reprlib
import textwrap
from collections.abc import Callable
from functools import wraps
from inspect import Parameter
from numbers import Integral, Real
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ..base.errors import InputError
from ..base.options import Declared, arguments, options
from .wording import in_python, speaking_python

Returned = TypeVar("Returned")

_WIDTH = 84  # of a docstring's lines, so that help() fits a notebook's pager

_GRAPH = """\
graph : graph, matrix, edges, path or Result
    An igraph or networkx graph; an adjacency matrix of numpy, scipy or pandas; edges
    as a frame or a list of pairs; the path of a network file or a document; or an
    earlier Result to go on from."""


def public(function: Callable[..., Returned]) -> Callable[..., Returned]:
    """Give a function a keyword for each of its options, and check the values that it is given.

    A method also takes its first option by position. The docstring gains the section "Parameters",
    before "Returns", and messages name arguments.
    """
    declared = {each.name: each for each in options(function)}
    first, *_ = inspect.signature(function).parameters.values()
    signature = _signature(first.name, list(declared.values()))

    @wraps(function)
    def calling(*given: object, **named: object) -> Returned:
        if unknown := [name for name in named if name not in signature.parameters]:
            raise TypeError(f"{function.__name__}() has no option {unknown[0]!r}")
        values = signature.bind(*given, **named).arguments
        subject = values.pop(first.name)
        values = {name: _checked(declared[name], value) for name, value in values.items()}
        # Solvers allow for underflow and infinity, whatever the caller has told numpy to do.
        with speaking_python(list(declared.values())), np.errstate(all="ignore"):
            return function(subject, **arguments(function, values))

    calling.__signature__ = signature  # type: ignore[attr-defined]
    calling.__annotations__ = {}
    calling.__doc__ = _docstring(function, first.name, list(declared.values()))
    return calling


def _signature(first: str, declared: list[Declared]) -> inspect.Signature:
    """Types would make it too long to read in help(). The docstring has them, and the stub."""
    by_position, by_name = Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY
    parameters = [Parameter(each.name, by_name, default=each.default) for each in declared]
    if first == "self":
        parameters[0] = parameters[0].replace(kind=by_position)
    return inspect.Signature([Parameter(first, by_position), *parameters])


def _checked(declared: Declared, given: object) -> object:
    if declared.option.python_help or (given is None and declared.optional):
        return given
    value = given.item() if isinstance(given, np.generic) else given
    if declared.choices:
        if isinstance(value, str) and value in declared.choices:
            return value
        remedy = f"choose from {', '.join(declared.choices)}"
    elif declared.kind in (int, float):
        if declared.in_range(number := _number(value, declared.kind)):
            return number
        remedy = f"give {declared.expected}"
    elif declared.kind is Path:
        if isinstance(value, str | os.PathLike):
            return Path(value)
        remedy = "give a path"
    else:
        if isinstance(value, declared.kind):
            return value
        remedy = "give True or False" if declared.kind is bool else "give a string"
    raise InputError(f"{declared.name}={reprlib.repr(given)} is not allowed: {remedy}")


def _number(value: Any, kind: type[float]) -> float:
    if isinstance(value, bool) or not isinstance(value, Integral if kind is int else Real):
        return math.nan
    try:
        return kind(value) + 0  # which turns -0.0 into 0.0
    except OverflowError:
        return math.nan


def _docstring(function: Callable[..., object], first: str, declared: list[Declared]) -> str:
    lines = ["Parameters", "----------", *[_GRAPH] * (first == "graph")]
    for each in declared:
        text = each.option.python_help or in_python(each.option.help, declared)
        lines.append(f"{each.name} : {_described(each)}")
        lines += textwrap.wrap(
            text, _WIDTH, initial_indent="    ", subsequent_indent="    ", break_on_hyphens=False
        )
    before, heading, after = (inspect.getdoc(function) or "").partition("\n\nReturns\n")
    return "\n".join([before, "", *lines]) + heading + after


def _described(declared: Declared) -> str:
    """The type and the default, and the letter by which the help speaks of a number."""
    default = "optional" if declared.default is None else f"default {declared.default!r}"
    if declared.option.python_help:
        return default
    if declared.choices:
        kind = f"{{{', '.join(map(repr, declared.choices))}}}"
    elif declared.kind in (int, float):
        kind = f"{declared.option.metavar}, {declared.expected}"
    else:
        kind = (
            f"{declared.option.metavar}, a path"
            if declared.kind is Path
            else declared.kind.__name__
        )
    return kind if declared.default is Parameter.empty else f"{kind}, {default}"
