"""The array types that modules and kernels pass to each other, and a few small helpers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Positions = NDArray[np.intp]
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]


def totals(labels: NDArray[np.integer[Any]], values: Floats, size: int = 0) -> Floats:
    """The sum of the values that bear each label."""
    return np.asarray(np.bincount(labels, values, size), np.float64)


def select_rows(start: Ints, rows: Ints) -> tuple[Ints, Positions]:
    """Of compressed rows: where each chosen one starts anew, and the positions of their entries."""
    length = start[rows + 1] - start[rows]
    new = np.concatenate([[0], np.cumsum(length)])
    return new.astype(np.int32), np.arange(new[-1]) + np.repeat(start[rows] - new[:-1], length)


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """As `np.unique`, which spends 10 ms on importing numpy.ma unless it is asked for more."""
    return np.unique(values, return_counts=True)[0]


def kernel_seed(rng: "np.random.Generator") -> int:
    """A seed for a kernel's or a task's own generator."""
    return int(rng.bit_generator.random_raw())
