"""The cuts in use, dealt out to lanes that can be worked on side by side."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate, pairwise
from math import isqrt

import numpy as np

from ..base.arrays import Floats, Ints
from ..running.workers import side_by_side
from ._cut_set import Batch, Lane
from ._pairs import PairIndex
from .cuts import FAMILIES
from .cuts.family import Counts, Cuts, Shape

_FAMILY_OF = {kind: family for family in FAMILIES for kind in family.kinds}


@lru_cache(2048)
def _pattern(shape: Shape, counts: Counts) -> tuple[tuple[int, int, int, int], Ints]:
    plus, minus, limit = _FAMILY_OF[shape.kind].inequality(shape, counts)
    ends = np.array([*plus, *minus], np.int32).reshape(-1, 2)
    return (shape.size, len(plus), len(ends), limit), ends


class ShapeTable:
    """The inequalities of some shapes, as arrays for the kernels.

    A row of `patterns` has a shape's size, its number of plus entries and of all entries, its
    limit, and where its entries start in `ends`.
    """

    def __init__(self, shapes: tuple[Shape, ...], counts: Counts) -> None:
        self.shapes, self.widest = shapes, max(shape.size for shape in shapes)
        patterns, ends = zip(*(_pattern(shape, counts) for shape in shapes), strict=True)
        starts = accumulate(map(len, ends), initial=0)
        rows = [(*pattern, start) for pattern, start in zip(patterns, starts, strict=False)]
        self.patterns, self.ends = np.array(rows, np.int32), np.concatenate(ends)
        self._number = {shape: at for at, shape in enumerate(shapes)}

    def numbers(self, shapes: tuple[Shape, ...]) -> Ints:
        """The row of each of these shapes."""
        return np.array([self._number[shape] for shape in shapes], np.int32)


_table = lru_cache(16)(ShapeTable)  # one with many hubs takes megabytes


class CutSet:
    """Distinct cuts with their multipliers.

    A cut goes to the lane of its weakest node. The pairs of that node have the longest steps, and
    so matter most in a sweep, and few lanes then share them.
    """

    def __init__(self, counts: Counts, scale: Floats) -> None:
        self.lanes: list[Lane] = []
        self._counts, self._scale = counts, scale
        self._shapes: tuple[Shape, ...] = (Shape("star", 3, 1),)

    @property
    def entries(self) -> int:
        """The pairs that the cuts name, counted with repeats."""
        return sum(lane.entries for lane in self.lanes)

    @property
    def new_entries(self) -> int:
        """Those of the cuts that the last update added."""
        return sum(lane.new_entries for lane in self.lanes)

    def __len__(self) -> int:
        return sum(lane.cuts for lane in self.lanes)

    def cuts(self) -> tuple[Cuts, ...]:
        """The cuts of each lane. Later work changes none of their arrays."""
        return tuple(Cuts(x.shapes, x.shape, x.nodes, x.multipliers) for x in self.lanes)

    def inequalities(self) -> Iterator[tuple[list[int], list[int], int]]:
        """The slots with a plus sign, those with a minus sign, and the limit of each cut."""
        for lane in self.lanes:
            yield from lane.inequalities()

    def assign(self, multipliers: Floats) -> None:
        """Set the multipliers, in the order of `inequalities`."""
        ends = np.cumsum([lane.cuts for lane in self.lanes])
        for lane, own in zip(self.lanes, np.split(multipliers, ends), strict=False):
            lane.multipliers = own

    def batch(self, cuts: Cuts, index: PairIndex) -> Batch:
        """Prepare new cuts for `update`, and ask the index for their pairs."""
        return Batch(cuts, _table(cuts.shapes, self._counts), index, self._scale)

    def update(self, new: Sequence[Batch], index: PairIndex, lane_entries: int, most: int) -> None:
        """Drop the cuts whose multipliers are zero, add new ones, and deal all out anew."""
        batches = [*self.lanes, *new]
        if unknown := {shape for batch in new for shape in batch.shapes}.difference(self._shapes):
            self._shapes = tuple(sorted({*self._shapes, *unknown}))
        table = _table(self._shapes, self._counts)
        total = sum(len(batch.shape) for batch in batches)
        shares = [(0, index.size, total)]
        if most > 1 and self.entries + 6 * (total - len(self)) >= 4 * lane_entries:
            shares = self._shares(batches, index.size, lane_entries, most)
        self.lanes = side_by_side([partial(Lane, batches, table, index, *s) for s in shares])

    def _shares(
        self, batches: Sequence[Batch], size: int, lane_entries: int, most: int
    ) -> list[tuple[int, int, int]]:
        """The range of nodes and the number of cuts of each lane, so that entries are even."""
        tables = [_table(batch.shapes, self._counts) for batch in batches]
        loads = [partial(b.loads, t, size) for b, t in zip(batches, tables, strict=True)]
        cuts, entries = np.pad(np.cumsum(sum(side_by_side(loads)), axis=1), ((0, 0), (1, 0)))
        # A power of two, which the usual numbers of cores divide.
        lanes = 1 << max(min(isqrt(int(entries[-1]) // lane_entries), most).bit_length() - 1, 0)
        bounds = [*np.searchsorted(entries, entries[-1] * np.arange(lanes) / lanes).tolist(), size]
        return [(low, high, int(cuts[high] - cuts[low])) for low, high in pairwise(bounds)]
