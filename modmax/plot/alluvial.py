"""Partitions as columns of blocks, with bands that carry the nodes from each column to the next."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba

from ..base.arrays import Floats, Ints, totals
from ..base.labels import by_size
from .matching import aligned
from .palette import INK, colour, ink_on

_MOST_BLOCKS = 60  # in a column; the smaller communities share one more
_LEAST_SHARE = 1 / 200  # of the nodes: a thinner block would not show
_GAPS = 0.16  # the share of the height between the blocks of the column that has most
_WIDEST_GAP = 0.025
_BLOCK_WIDTH = 15  # points
_TEXT_SIZE = 6  # points
_POOLED = "#F0F0F0"


def draw_alluvial(
    axes: Axes, partitions: list[Ints], anchor: int, size: tuple[float, float]
) -> bool:
    """Put column i at x = i in axes of a size in points, and tell whether communities were pooled.

    The column `anchor` has its communities' usual colours, which the others inherit by overlap.
    """
    count, nodes = len(partitions), len(partitions[0])
    columns = [_pooled(by_size(membership)) for membership in partitions]
    lineages = [
        [line[np.argmax(blocks == block)] for block in range(own)] + [-1]
        for (blocks, own), line in zip(columns, _lineages(partitions, anchor), strict=True)
    ]
    tops = _stacked(columns)
    half = _BLOCK_WIDTH / 2 * count / size[0]
    for x, (blocks, _) in enumerate(columns):
        sizes = np.bincount(blocks)
        heights, shades = sizes / nodes, list(map(_fill, lineages[x][: len(sizes)]))
        axes.bar(x, heights, 2 * half, tops[x], color=shades, edgecolor=INK, lw=0.3, zorder=2)
        for block in np.flatnonzero(heights * size[1] > 1.2 * _TEXT_SIZE):
            text, y = str(sizes[block]), tops[x][block] + heights[block] / 2
            style = {"color": ink_on(shades[block]), "ha": "center", "va": "center_baseline"}
            axes.text(x, y, text, style, size=min(_TEXT_SIZE, 20 / len(text)))
    for x, ((before, _), (after, _)) in enumerate(pairwise(columns)):
        ends = np.linspace(x + half, x + 1 - half, 24)
        _draw_bands(axes, ends, (before, after), tops[x : x + 2], lineages[x : x + 2])
    reach = max(-top.min() for top in tops) + 0.005
    axes.set(xlim=(-0.5, count - 0.5), ylim=(reach, -reach))
    return any(blocks.max() == own for blocks, own in columns)


def _fill(lineage: int) -> str:
    return _POOLED if lineage < 0 else colour(lineage)


def _pooled(membership: Ints) -> tuple[Ints, int]:
    """Each node's block, and how many blocks are communities. The next one holds the rest."""
    sizes = np.bincount(membership)
    own = min(_MOST_BLOCKS, int((sizes >= _LEAST_SHARE * len(membership)).sum()))
    return np.minimum(membership, own), own


def _lineages(partitions: list[Ints], anchor: int) -> list[list[int]]:
    """The partitions, renumbered outward from one so that each agrees most with its neighbour."""
    lineages = [membership.tolist() for membership in partitions]
    for index in (*range(anchor + 1, len(lineages)), *range(anchor - 1, -1, -1)):
        nearer = index - 1 if index > anchor else index + 1
        lineages[index] = aligned(lineages[index], lineages[nearer])
    return lineages


def _stacked(columns: list[tuple[Ints, int]]) -> list[Floats]:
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
    x: Floats,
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
    ease = (1 - np.cos(np.linspace(0, np.pi, len(x)))) / 2
    outlines, shades = [], []
    for band in np.argsort(-counts, kind="stable"):
        upper = starts[0, band] + (starts[1, band] - starts[0, band]) * ease
        y = np.append(upper, upper[::-1] + heights[band])
        outlines.append(np.column_stack([np.append(x, x[::-1]), y]))
        before, after = (lineages[side][pairs[side, band]] for side in (0, 1))
        shades.append(to_rgba(_fill(before), 0.25 if before == after else 0.7))
    axes.add_collection(PolyCollection(outlines, facecolors=shades, linewidths=0, zorder=1))
