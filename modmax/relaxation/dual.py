"""Multipliers that prove a bound, and their form in a certificate."""

import math
from dataclasses import dataclass, replace

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, Ints
from ..document.certificate import Leaf
from ..proof._digits import json_list
from .cuts.family import Cuts, Shape

_FINEST_ROOT = 26  # so that the denominator, 4**26, and every numerator fit in a double

Fixed = tuple[tuple[int, int, int], ...]  # (u, v, y) for each pair that branching has fixed


@dataclass(frozen=True, eq=False)
class Factor:
    """L, where L·Lᵀ is the multiplier of the semidefinite constraint on a minor of some nodes."""

    nodes: Ints
    matrix: Floats


@dataclass(frozen=True, eq=False)
class Dual:
    """Cuts with their multipliers, and perhaps a factor.

    The multipliers are whole numbers over `root`², and the factor's entries are whole numbers
    over `root`.
    """

    cuts: tuple[Cuts, ...] = ()
    factor: Factor | None = None
    root: float = 1.0

    @classmethod
    def of(cls, leaf: Leaf) -> "Dual":
        """Read a leaf whose cuts are known to be valid."""
        cuts = [
            Cuts.alike(
                Shape(block.kind, block.size, block.centres),
                np.array(block.nodes, np.int32),
                np.array(block.multipliers) / leaf.denominator,
            )
            for block in leaf.rows
            if block.multipliers
        ]
        root, factor = math.sqrt(leaf.denominator), None
        if leaf.factor:
            nodes = np.array(leaf.core or range(len(leaf.factor)), np.int32)
            factor = Factor(nodes, np.array(leaf.factor) / root)
        return cls(tuple(cuts), factor, root)

    @property
    def nbytes(self) -> int:
        """The memory that it takes."""
        factor = self.factor.matrix.nbytes if self.factor else 0
        return factor + sum(cuts.nbytes for cuts in self.cuts)

    def active(self) -> "Dual":
        """The same, without the cuts whose multipliers are zero."""
        return replace(self, cuts=tuple(cuts.active() for cuts in self.cuts))

    def encoded(self) -> bytes:
        """The JSON of a leaf from its denominator on, which `leaf_line` completes."""
        denominator = int(self.root) ** 2
        blocks = [
            {
                "kind": shape.kind,
                "centres": shape.centres,
                "size": shape.size,
                "nodes": _json(nodes),
                "multipliers": _json(multipliers * denominator),
            }
            for cuts in self.cuts
            for shape, nodes, multipliers in cuts.active().by_shape()
        ]
        fields: dict[str, object] = {"denominator": denominator, "rows": blocks, "factor": []}
        if self.factor and self.factor.matrix.size:
            fields["factor"] = [_json(row) for row in self.factor.matrix * self.root]
            fields["core"] = _json(self.factor.nodes)
        return msgspec.json.encode(fields)[1:]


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
