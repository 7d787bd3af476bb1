"""The tree of splits, with the gain of each, and the nodes that end in each cluster."""

import numpy as np
from matplotlib.axes import Axes

from ...base.arrays import Ints
from ...base.errors import InputError
from ...base.figures import counted
from ...document.document import Tree
from ...report.describe import score_name
from ..canvas import SMALLEST_TEXT, Subject, points_of, set_height
from ..palette import GREY, INK, colour, ink_on

_MOST_SPLITS = 40  # as many rows as fit on a page
_ROW = 0.22  # inches
_TREE_WIDTH, _BAR_WIDTH = 0.72, 0.28  # shares of the width
_GAIN_WIDTH = 5  # of a gain, in sizes of its font
_NUMBERED_WIDTH = 11  # points, of a piece of a bar that has room for its community's number


def paint(axes: Axes, subject: Subject) -> list[str]:
    """Each cluster ends in a bar of its nodes, coloured by the best partition."""
    tree = subject.document.tree
    if tree is None:
        raise InputError("there is no tree of splits to draw; modmax-cut adds one")
    splits, leaf = tree.splits[:_MOST_SPLITS], _pruned(tree)
    depth, rows = {0: 1}, [0]
    for index, split in enumerate(splits):
        halves, row = [2 * index + 1, 2 * index + 2], rows.index(split.cluster)
        depth |= dict.fromkeys(halves, depth[split.cluster] + 1)
        rows[row : row + 1] = halves

    level = _TREE_WIDTH / max(depth.values())
    size = float(np.clip(level * points_of(axes)[0] / _GAIN_WIDTH, SMALLEST_TEXT, 8))
    x = dict.fromkeys(rows, _TREE_WIDTH)
    y = {cluster: float(row) for row, cluster in enumerate(rows)}
    for index, split in reversed(list(enumerate(splits))):
        upper, lower = 2 * index + 1, 2 * index + 2
        fork, middle = depth[split.cluster] * level, (y[upper] + y[lower]) / 2
        x[split.cluster], y[split.cluster] = fork, middle
        bracket = [x[upper], fork, fork, x[lower]], [y[upper], y[upper], y[lower], y[lower]]
        axes.plot(*bracket, color=GREY, lw=0.9)
        gain = f"{split.gain:+.4f}" if abs(split.gain) >= 1e-4 else f"{split.gain:+.0e}"
        label = axes.text(fork - 0.005, middle - 0.08, gain, size=size, ha="right", va="bottom")
        label.set(color=INK, bbox={"facecolor": "white", "alpha": 0.8, "lw": 0, "pad": 0})
    axes.plot([0, x[0]], [y[0], y[0]], color=GREY, lw=0.9)
    _draw_bars(axes, rows, leaf, subject.membership())

    axes.set(xlim=(0, 1), ylim=(len(rows) - 0.5, -0.5))
    axes.set_axis_off()
    set_height(axes, max(1, _ROW * len(rows)))
    score = score_name(subject.document.problem)
    notes = [f"Each split shows its gain in {score}. Bars show the best partition's communities."]
    if len(splits) < len(tree.splits):
        notes.append(f"These are the first {len(splits)} of {len(tree.splits):,} splits.")
    return notes + subject.about_layers()


def _pruned(tree: Tree) -> Ints:
    """The cluster of each node after the splits that are drawn."""
    ancestor = list(range(2 * len(tree.splits) + 1))
    for cluster in range(2 * _MOST_SPLITS + 1, len(ancestor)):
        ancestor[cluster] = ancestor[tree.splits[(cluster - 1) // 2].cluster]
    return np.array(ancestor, np.int32)[tree.leaf]


def _draw_bars(axes: Axes, rows: list[int], leaf: Ints, membership: Ints) -> None:
    node_width = _BAR_WIDTH / np.bincount(leaf).max()
    for row, cluster in enumerate(rows):
        communities, counts = np.unique(membership[leaf == cluster], return_counts=True)
        widths, fills = counts * node_width, list(map(colour, communities))
        ends = _TREE_WIDTH + widths.cumsum()
        axes.barh(row, widths, 0.7, ends - widths, color=fills)
        for community, width, end, fill in zip(communities, widths, ends, fills, strict=True):
            if width * points_of(axes)[0] >= _NUMBERED_WIDTH:
                x, ink = end - width / 2, ink_on(fill)
                axes.text(x, row, community, size=6.5, color=ink, ha="center", va="center_baseline")
        size = counted(int(counts.sum()), "node")
        axes.text(ends[-1] + 0.01, row, size, color=INK, va="center_baseline")
