"""numpy's .npy: one array. Nothing is ever unpickled."""

import io
import math
from typing import Any

import numpy as np

from ..draft import Draft
from ..layers.matrices import from_stack
from ..options import Posing, Reading
from ..source import Source
from .arrays import from_matrix_or_edges, from_rows, lists_layers
from .variables import refusing_damage


def fits(source: Source) -> bool:
    """Whether the input starts as numpy writes it."""
    return source.data.startswith(b"\x93NUMPY")


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Nodes are named by their numbers, from 0."""
    array = read_array(source)
    if array is None:
        raise source.error("the array holds Python objects, which can run code; save it as numbers")
    if lists_layers(array, posing):
        return from_rows(array, reading, posing, source)
    if (reading.source, reading.target, reading.weight) != (None,) * 3:
        raise source.error("this array has no columns for --source, --target or --weight to choose")
    if array.ndim == 3:
        return from_stack(array, posing, source, axis=reading.layer)
    return from_matrix_or_edges(array, posing, source, first=0)


def read_array(source: Source) -> Any:
    """The array, or None if it is pickled. Its header is not trusted with an allocation."""
    stream, format = io.BytesIO(source.data), np.lib.format
    with refusing_damage(source):
        short = format.read_magic(stream) == (1, 0)
        header = format.read_array_header_1_0 if short else format.read_array_header_2_0
        shape, by_columns, kind = header(stream)
        if kind.hasobject:
            return None
        if min(shape, default=0) < 0:
            raise ValueError("a size is negative")
        values = np.frombuffer(source.data, kind, math.prod(shape), stream.tell())
        return values.reshape(shape, order="F" if by_columns else "C")
