"""The options that the functions share, and the check of every option against its annotation."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import wraps
from typing import Annotated, Any, ParamSpec, TypedDict, TypeVar, get_args, get_type_hints

import msgspec
import numpy as np
from msgspec import Meta

from ..model.errors import InputError

FilePath = str | os.PathLike[str]
Pairs = FilePath | Iterable[tuple[Hashable, Hashable]]
Groups = FilePath | Mapping[Any, Hashable] | Iterable[Iterable[Hashable]]
Positive = Annotated[int, Meta(ge=1, lt=2**31)]
Amount = Annotated[float, Meta(ge=0, le=1e9)]  # the upper limit keeps out infinity

# These hold the caller's own objects, and are checked where they are read.
_OPEN_ENDED = {"graph", "network", "together", "apart", "partition", "certificate", "checkpoint"}

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


class InputOptions(TypedDict, total=False):
    """How to read a network, and which problem to pose on it."""

    format: str | None
    encoding: str | None
    source: str | None
    target: str | None
    weight: str | None
    unweighted: bool
    resolution: float | None
    directed: bool | None
    bipartite: bool
    signed: bool
    communities: Positive | None
    max_communities: Positive | None
    together: Pairs | None
    apart: Pairs | None


class Options(InputOptions, total=False):
    """Those, a partition to start from, and how to run."""

    partition: Groups | None
    seed: Annotated[int, Meta(ge=0, lt=2**53)]
    threads: Positive | None
    time_limit: Amount | None


def checked(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Refuse keywords that a function with `**options: Unpack[...]` does not declare or allow."""
    kinds = get_type_hints(function, include_extras=True)
    del kinds["return"]
    [shared] = get_args(kinds.pop("options"))
    kinds |= get_type_hints(shared, include_extras=True)

    @wraps(function)
    def checking(*given: Arguments.args, **named: Arguments.kwargs) -> Returned:
        for name, value in named.items():
            if name not in kinds:
                raise TypeError(f"{function.__name__}() has no option {name!r}")
            if name not in _OPEN_ENDED:
                named[name] = _converted(name, value, kinds[name])
        return function(*given, **named)

    return checking


def _converted(name: str, value: object, kind: Any) -> object:
    try:
        return msgspec.convert(value.item() if isinstance(value, np.generic) else value, kind)
    except msgspec.ValidationError as error:
        choices = [choice for choice in get_args(kind) if isinstance(choice, str)]
        remedy = f"choose from {', '.join(choices)}" if choices else str(error).lower()
        raise InputError(f"{name}={value!r} is not allowed: {remedy}") from None
