"""Telling other libraries' objects apart, without importing those libraries."""

import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ...formats.draft import Draft


class Found(NamedTuple):
    """A network, and the caller's own object for each of its nodes."""

    draft: Draft
    nodes: list[Hashable]
    layers: Mapping[str, Hashable] = {}  # likewise for layers, by their names


def is_a(value: object, library: str, kind: str) -> bool:
    """Whether a value is of a library's class. A caller who has one has imported the library."""
    return isinstance(value, getattr(sys.modules.get(library), kind, ()))


def is_collection(value: object) -> bool:
    """Whether a value holds other values. Text does not."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def is_missing(value: Any) -> bool:
    """Whether a value is None, NaN, or one of pandas' marks for a missing value."""
    if isinstance(value, float | np.floating):
        return bool(np.isnan(value))
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def as_list(values: Any) -> list[Any]:
    """The items of a collection or the rows of a frame, with Python's numbers for numpy's."""
    if is_a(values, "pandas", "DataFrame"):
        return list(values.itertuples(index=False, name=None))
    return list(values.tolist() if hasattr(values, "tolist") else values)


def as_text(value: object) -> str:
    """Text that a document can hold. File names may have lone surrogates, which UTF-8 has not."""
    return str(value).encode(errors="backslashreplace").decode()
