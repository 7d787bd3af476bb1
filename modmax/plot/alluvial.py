"""Partitions as columns of blocks, with bands that carry the nodes from each column to the next."""

from collections import Counter
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba

from ..base.arrays import Floats, Ints, totals
from ..base.labels import by_size
from .canvas import SMALLEST_TEXT, points_of
from .matching import aligned
from .palette import DISTINCT, INK, colour, ink_on

_LEAST_SHARE = 1 / 200  # of the nodes: a thinner block would not show
_GAPS = 0.16  # the share of the height between the blocks of the column that has most
_WIDEST_GAP = 0.025
_BLOCK_WIDTH = 17  # points
_TEXT_SIZE = 6  # points
_POOLED = "#F0F0F0"


def draw_alluvial(axes: Axes, partitions: list[Ints], anchor: int) -> bool:
    """Put column i at x = i, and tell whether the smaller communities were pooled in one block.

    The column `anchor` has its communities' usual colours, which the others inherit by overlap.
    """
    count, nodes, size = len(partitions), len(partitions[0]), points_of(axes)
    columns = [_pooled(by_size(membership)) for membership in partitions]
    lineages, tops = _lineages(columns, anchor), stacked(columns)
    half = _BLOCK_WIDTH / 2 * count / size[0]
    for x, (blocks, _) in enumerate(columns):
        sizes = np.bincount(blocks)
        heights, shades = sizes / nodes, list(map(_fill, lineages[x][: len(sizes)]))
        axes.bar(x, heights, 2 * half, tops[x], color=shades, edgecolor=INK, lw=0.3, zorder=2)
        for block in np.flatnonzero(heights * size[1] > 1.2 * _TEXT_SIZE):
            text, y = str(sizes[block]), tops[x][block] + heights[block] / 2
            style = {"color": ink_on(shades[block]), "ha": "center", "va": "center_baseline"}
            axes.text(x, y, text, style, size=_TEXT_SIZE if len(text) < 4 else SMALLEST_TEXT)
    for x, ((before, _), (after, _)) in enumerate(pairwise(columns)):
        ends = x + half, x + 1 - half
        _draw_bands(axes, ends, (before, after), tops[x : x + 2], lineages[x : x + 2])
    reach = max(-top.min() for top in tops) + 0.005
    axes.set(xlim=(-0.5, count - 0.5), ylim=(reach, -reach))
    return any(blocks.max() == own for blocks, own in columns)


def band_between(x: tuple[float, float], start: float, end: float, height: float) -> Floats:
    """The outline of a band whose upper edge eases from one height to another."""
    along = np.linspace(0, 1, 2 if start == end else 24)
    across, upper = (
        x[0] + (x[1] - x[0]) * along,
        start + (end - start) * np.sin(along * np.pi / 2) ** 2,
    )
    return np.column_stack(
        [np.append(across, across[::-1]), np.append(upper, upper[::-1] + height)]
    )


def _fill(lineage: int) -> str:
    return _POOLED if lineage < 0 else colour(lineage)


def _pooled(membership: Ints) -> tuple[Ints, int]:
    """Each node's block, and how many blocks are communities. The next one holds the rest."""
    sizes = np.bincount(membership)
    own = min(DISTINCT, int((sizes >= _LEAST_SHARE * len(membership)).sum()))
    return np.minimum(membership, own), own


def _lineages(columns: list[tuple[Ints, int]], anchor: int) -> list[list[int]]:
    """The number of each block's colour, or -1 for a pooled block. None repeats in a column.

    Going outward from one column, a block inherits from the block that it overlaps most.
    """
    lineages = [[*range(own), -1] for _, own in columns]
    used = Counter(lineages[anchor])
    for index in (*range(anchor + 1, len(columns)), *range(anchor - 1, -1, -1)):
        nearer = index - 1 if index > anchor else index + 1
        (blocks, own), (theirs, their_own) = columns[index], columns[nearer]
        match = dict(zip(blocks, aligned(blocks.tolist(), theirs.tolist()), strict=True))
        heirs = {b: lineages[nearer][match[b]] for b in range(own) if match[b] < their_own}
        free = iter(sorted(set(range(DISTINCT)) - set(heirs.values()), key=lambda n: (used[n], n)))
        lineages[index][:own] = [heirs[b] if b in heirs else next(free) for b in range(own)]
        used.update(lineages[index])
    return lineages


def stacked(columns: list[tuple[Ints, int]]) -> list[Floats]:
    """The top of each block, with all nodes 1 high, in an order in which few bands cross."""
    gap = min(_WIDEST_GAP, _GAPS / max(1, *(int(blocks.max()) for blocks, _ in columns)))
    tops: list[Floats] = [np.empty(0)] * len(columns)
    level = columns[0][0].astype(np.float64)  # of each node, in the column last stacked
    forward = range(len(columns))
    for index in (*forward, *reversed(forward), *forward):
        blocks, own = columns[index]
        heights = np.bincount(blocks) / len(blocks)
        wanted = totals(blocks, level) / np.bincount(blocks)
        wanted[own:] = np.inf
        order = np.argsort(wanted, kind="stable")
        tops[index] = np.empty(len(order))
        tops[index][order] = (heights[order] + gap).cumsum() - heights[order] - gap
        tops[index] -= (1 + gap * (len(order) - 1)) / 2
        level = (tops[index] + heights / 2)[blocks]
    return tops


def _draw_bands(
    axes: Axes,
    x: tuple[float, float],
    blocks: tuple[Ints, Ints],
    tops: list[Floats],
    lineages: list[list[int]],
) -> None:
    """A band has the colour that its nodes come from, and is faint where they keep it."""
    pairs, counts = np.unique(np.array(blocks), axis=1, return_counts=True)
    heights, starts = counts / len(blocks[0]), np.empty((2, len(counts)))
    for side in 0, 1:
        free = tops[side].copy()
        for band in np.argsort(tops[1 - side][pairs[1 - side]], kind="stable"):
            starts[side, band] = free[pairs[side, band]]
            free[pairs[side, band]] += heights[band]
    outlines, shades = [], []
    for band in np.argsort(-counts, kind="stable"):
        outlines.append(band_between(x, starts[0, band], starts[1, band], heights[band]))
        before, after = (lineages[side][pairs[side, band]] for side in (0, 1))
        shades.append(to_rgba(_fill(before), 0.25 if before == after else 0.7))
    axes.add_collection(PolyCollection(outlines, facecolors=shades, linewidths=0, zorder=1))
