"""Multipliers that prove a bound, and their form in a certificate."""

import math
from dataclasses import dataclass, field

import msgspec
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..model.arrays import Floats, Ints
from ..model.certificate import Leaf
from ..proof._digits import json_list

CROWD, FOREST = 0, -1  # in place of a star's number of centres, as in the kernels
_FINEST_ROOT = 26  # so that the denominator, 4**26, and every numerator fit in a double

Fixed = tuple[tuple[int, int, int], ...]  # (u, v, y) for each pair that branching has fixed


def _none() -> Ints:
    return np.empty(0, np.int32)


@dataclass(frozen=True, eq=False)
class Dual:
    """Rows with their multipliers, and the factor L of the semidefinite multiplier L·Lᵀ.

    Row i has the next `sizes[i]` entries of `nodes`. The multipliers are whole numbers over
    `root`², and the factor's entries are whole numbers over `root`.
    """

    centres: Ints = field(default_factory=_none)
    sizes: Ints = field(default_factory=_none)
    nodes: Ints = field(default_factory=_none)
    multipliers: Floats = field(default_factory=lambda: np.empty(0))
    factor: Floats | None = None
    root: float = 1.0

    @classmethod
    def of(cls, leaf: Leaf) -> "Dual":
        """Read a leaf whose rows are known to be valid, as a place to start from."""
        kinds = {"crowd": CROWD, "forest": FOREST}
        counts = [len(block.multipliers) for block in leaf.rows]
        root = math.sqrt(leaf.denominator)
        return cls(
            np.repeat([kinds.get(b.kind, b.centres) for b in leaf.rows], counts).astype(np.int32),
            np.repeat([block.size for block in leaf.rows], counts).astype(np.int32),
            np.concatenate([_none(), *(np.array(block.nodes, np.int32) for block in leaf.rows)]),
            np.concatenate([[], *(block.multipliers for block in leaf.rows)]) / leaf.denominator,
            np.array(leaf.factor) / root if leaf.factor else None,
            root,
        )

    @property
    def nbytes(self) -> int:
        """The memory that it takes."""
        factor = 0 if self.factor is None else self.factor.nbytes
        return 2 * self.multipliers.nbytes + self.nodes.nbytes + factor

    def encoded(self) -> bytes:
        """The JSON of a leaf from its denominator on, which `leaf_line` completes."""
        numerators = (self.multipliers * self.root**2).astype(np.int64)
        starts, blocks = np.cumsum(self.sizes) - self.sizes, []
        for rows in self._by_shape(np.flatnonzero(numerators > 0)):
            centres, size = int(self.centres[rows[0]]), int(self.sizes[rows[0]])
            block = {
                "kind": {CROWD: "crowd", FOREST: "forest"}.get(centres, "star"),
                "centres": max(centres, 0),
                "size": size,
                "nodes": _json(self.nodes[starts[rows, None] + np.arange(size)].ravel()),
                "multipliers": _json(numerators[rows]),
            }
            blocks.append(block)
        factor = []
        if self.factor is not None and self.factor.size:
            factor = [_json(row) for row in self.factor * self.root]
        fields = {"denominator": int(self.root) ** 2, "rows": blocks, "factor": factor}
        return msgspec.json.encode(fields)[1:]

    def _by_shape(self, rows: NDArray[np.intp]) -> list[NDArray[np.intp]]:
        """Those rows, in a group for each shape."""
        shape = (self.sizes[rows].astype(np.int64) << 32) + self.centres[rows]
        order = np.argsort(shape, kind="stable")
        return np.split(rows[order], np.flatnonzero(np.diff(shape[order], prepend=0)))[1:]


def leaf_line(part: int, fixed: Fixed, dual: bytes) -> bytes:
    """One leaf of a certificate, from an encoded dual. Both children of a fork can share one."""
    return msgspec.json.encode({"part": part, "fixed": fixed})[:-1] + b"," + dual


def dual_of(line: bytes) -> bytes:
    """The encoded dual from which `leaf_line` made a line."""
    return line[line.index(b'"denominator"') :]


def _json(whole: ArrayLike) -> msgspec.Raw:
    return msgspec.Raw(json_list(np.ascontiguousarray(whole, np.int64)))


def root_for(largest: float) -> float:
    """The finest root whose square, times a number up to `largest`, is still exact in a double."""
    return 2.0 ** (_FINEST_ROOT - math.ceil(math.log(max(largest, 1), 4)))
