"""MATLAB's .mat, versions 5 to 7: variables, which may be cells or fields of structures."""

import io
import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..draft import Draft
from ..options import Posing, Reading
from ..origin import MAX_NESTING
from ..source import MAX_BYTES, Source
from .variables import Variables, from_variables, refusing_damage

_HEADER = 128  # bytes, of which the last four give the version and the byte order
_ORDERS = {b"\0\1IM": "<", b"\1\0MI": ">"}
# The types of an element, and the classes of an array, as "MAT-File Format" numbers them.
_ARRAY, _COMPRESSED = 14, 15
_VALUES = {*range(1, 8), 9, 12, 13, 16, 17, 18}
_CELL, _STRUCTURE, _OBJECT, _TEXT, _SPARSE, _FUNCTION = 1, 2, 3, 4, 5, 16
_COMPLEX = 0x800  # a flag beside the class

_Element = tuple[int, memoryview]


def fits(source: Source) -> bool:
    """Whether the header of version 5 is there, which later versions up to 7 keep."""
    return source.data[_HEADER - 4 : _HEADER] in _ORDERS


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """Nodes are named by their numbers, from 1."""
    return from_variables(read_variables(source), reading, posing, source, first=1)


def read_variables(source: Source) -> Variables:
    """The arrays in the file. A field is named as in `Problem.A`."""
    import scipy.io

    if not fits(source):
        raise source.error("this is no MATLAB file of version 5 to 7; save it with the flag -v7")
    with refusing_damage(source):
        _check(source)
        found = scipy.io.loadmat(io.BytesIO(source.data))  # type: ignore[arg-type]
        named = (item for item in found.items() if not item[0].startswith("__"))
        variables = dict(leaf for name, value in named for leaf in _leaves(name, value))
    if any(isinstance(value, scipy.io.matlab.MatlabOpaque) for value in found.values()):
        source.note("left out MATLAB's objects, such as a graph or a table; save adjacency(G)")
    return variables


def _leaves(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The arrays of numbers in a variable, its lists of matrices, and its lists of names."""
    if not hasattr(value, "dtype"):
        return
    if value.dtype.names:
        for field in value.dtype.names:
            cells = value[field]
            yield from _leaves(f"{name}.{field}", cells.item() if value.size == 1 else cells)
    elif value.dtype.kind == "U":
        yield name, np.strings.rstrip(value)  # a matrix of characters pads its rows
    elif value.dtype.kind != "O":
        yield name, value
    else:
        yield from _cells(name, value)


def _cells(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    cells = list(value.ravel("F"))
    if not cells or not all(hasattr(cell, "dtype") for cell in cells):
        return  # a structure without fields
    if all(cell.dtype.kind == "U" and cell.size == 1 for cell in cells):
        texts = [cell.item() for cell in value.flat]
        if len(texts) * max(map(len, texts)) < MAX_BYTES // 4:  # all get room for the longest
            yield name, np.array(texts).reshape(value.shape).squeeze()
        return
    sizes = {
        min(cell.shape) if cell.ndim == 2 and cell.dtype.kind in "biuf" else 1 for cell in cells
    }
    if len(cells) == max(value.shape) and 1 not in sizes and any(sizes):
        yield name, cells
    else:
        for number, cell in enumerate(cells, 1):
            yield from _leaves(f"{name}{{{number}}}", cell)


def _check(source: Source) -> None:
    """SciPy unpacks without a limit, and crashes on an element of an unexpected type."""
    order, unpacked = _ORDERS[source.data[_HEADER - 4 : _HEADER]], 0
    for kind, content in _elements(memoryview(source.data)[_HEADER:], order):
        variables = [(kind, content)]
        if kind == _COMPRESSED:
            inflated = zlib.decompressobj().decompress(content, MAX_BYTES + 1 - unpacked)
            if (unpacked := unpacked + len(inflated)) > MAX_BYTES:
                raise source.error(f"it unpacks to more than the limit of {MAX_BYTES:,} bytes")
            variables = list(_elements(memoryview(inflated), order))
        for variable in variables:
            _check_array(variable, order, MAX_NESTING)


def _check_array(element: _Element, order: str, depth: int) -> None:
    kind, content = element
    if kind != _ARRAY or not depth:
        raise ValueError("an array is missing, or nested too deeply")
    if not content:
        return
    parts = list(_elements(content, order))
    if len(parts[0][1]) != 8:
        raise ValueError("an array has no flags")
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    family, values = flags & 0xFF, [kind for kind, _ in parts[3:] if kind != _ARRAY]
    if family >= _FUNCTION:  # such as a table or a graph; their layout is not published
        sound = True
    else:
        size = math.prod(np.frombuffer(parts[1][1], f"{order}i4").tolist())
        numbers = 1 + bool(flags & _COMPLEX)
        expected = {_CELL: 0, _STRUCTURE: 2, _OBJECT: 3, _TEXT: 1, _SPARSE: 2 + numbers}
        sound = [kind for kind, _ in parts[3 : 3 + len(values)]] == values and len(parts[1][1]) >= 8
        sound &= len(values) == expected.get(family, numbers) and _VALUES.issuperset(values)
        sound &= family == _SPARSE or 0 <= size <= len(content)
    if not sound:
        raise ValueError("an array does not hold what its class needs")
    for part in parts:
        if part[0] == _ARRAY:
            _check_array(part, order, depth - 1)


def _elements(data: memoryview, order: str) -> Iterator[_Element]:
    start = 0
    while start < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, start)
        if kind >> 16:  # up to four bytes share their place with the size
            yield kind & 0xFFFF, data[start + 4 : start + 4 + (kind >> 16)]
            start += 8
        elif start + 8 + size > len(data):
            raise ValueError("an element ends too early")
        else:
            yield kind, data[start + 8 : start + 8 + size]
            start += 8 + size + (0 if kind == _COMPRESSED else -size % 8)
