"""Each node's community in each layer: as a flow diagram, or for many nodes as a grid."""

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba, to_rgba_array

from ...base.arrays import Flags, Floats, Ints
from ...base.errors import InputError
from ...base.figures import percentage
from ...report.layers import flexibility, persistence
from ..alluvial import band_between, stacked
from ..blocks import name_lines
from ..canvas import Subject, legible, narrow, points_of, set_size, strongest, text_width
from ..keys import key_to_communities
from ..palette import DISTINCT, GREY, INK, colour, ink_on, paler

_MOST_LANES = 60  # nodes of a flow diagram; more could not be followed, or named on a page
_LEAST_COLUMN, _BLOCK = 18, 11  # points from one layer to the next, and of a community's block
_LANE = 1.25  # the height of a node, in sizes of its name
_MOST_NAMED, _MOST_ROWS = 120, 2000  # of a grid: with room for their names, and with a pixel each
_BAR, _BAR_GAP = 32, 6  # points, of the flexibilities beside a grid


def paint(axes: Axes, subject: Subject) -> list[str]:
    """Layers run from left to right, and a community has one colour and number throughout."""
    document = subject.document
    if document.problem.layers == "shared":
        raise InputError("shared layers have one partition for all; --kind network draws it")
    if not document.problem.coupled:
        raise InputError("there are no layers to draw; --layers poses a problem with them")
    layers = document.network.layers
    labels = subject.membership().reshape(len(layers), -1)
    source, target, _ = subject.network.columns()
    idle = np.bincount(np.append(source, target), minlength=labels.size).reshape(labels.shape) == 0
    if labels.shape[1] <= _MOST_LANES and len(layers) * _LEAST_COLUMN <= points_of(axes)[0]:
        notes = _draw_flows(axes, subject, labels, idle)
    else:
        notes = _draw_grid(axes, subject, labels, idle)
    _name_layers(axes, layers)
    axes.spines[:].set_visible(False)
    if idle.any():
        notes.append("A node is pale in a layer where it has no edge.")
    if document.problem.layers == "categorical":
        notes.append("Every two layers are coupled, so their order means nothing.")
    if (kept := persistence(document)) is not None:
        notes.append(f"{percentage(kept)} of the couplings lie inside a community.")
    return notes


def _draw_flows(axes: Axes, subject: Subject, labels: Ints, idle: Flags) -> list[str]:
    """A block for each community in each layer, and a band for each node between them."""
    (count, nodes), size, width = labels.shape, 5.5 if narrow(axes) else 7, points_of(axes)[0]
    tops = _lanes(labels)
    span = np.ptp(tops) + 1
    set_size(axes, min(width, 100 * count), max(width / 3, _LANE * size * span))
    axes.set(xlim=(-0.5, count - 0.5), ylim=(tops.max() + 1.2, tops.min() - 0.2))
    half = min(_BLOCK / 2 * count / points_of(axes)[0], 0.3)
    axes.set_xlim(-half * 1.1, count - 1 + half * 1.1)
    lane = points_of(axes)[1] / span

    cells = [band_between((x - half, x + half), y, y, 1) for (x, _), y in np.ndenumerate(tops)]
    shades = _shades(labels, idle).reshape(-1, 4)
    axes.add_collection(PolyCollection(cells, facecolors=shades, edgecolors="face", lw=0.2))
    moves = labels[:-1] != labels[1:]
    steps = [*np.argwhere(~moves).tolist(), *np.argwhere(moves).tolist()]  # the moves lie on top
    bands = [
        band_between((x + half, x + 1 - half), tops[x, node] + 0.06, tops[x + 1, node] + 0.06, 0.88)
        for x, node in steps
    ]
    tints = [to_rgba(colour(labels[x, node]), 0.8 if moves[x, node] else 0.25) for x, node in steps]
    axes.add_collection(PolyCollection(bands, facecolors=tints, linewidths=0, gid="bands"))
    for x, row in enumerate(labels):
        for community in np.unique(row).tolist():
            top, height = tops[x, row == community].min(), int((row == community).sum())
            axes.bar(x, height, 2 * half, top, fill=False, edgecolor=INK, lw=0.4)
            if height * lane > size:
                pale = idle[x, np.argmin(abs(tops[x] + 0.5 - top - height / 2))]
                ink = INK if pale else ink_on(colour(community))
                style = {"size": size, "color": ink, "ha": "center", "va": "center_baseline"}
                axes.text(x, top + height / 2, str(community), style)

    network = subject.document.network
    named = strongest(network, np.arange(nodes, dtype=np.int32))[: subject.labels]
    named = named if lane > 0.95 * size else named[:0]
    names = [legible(network.nodes[node], narrow(axes)) for node in named]
    axes.set_yticks(tops[0, named] + 0.5, names, size=size)
    axes.tick_params(axis="y", length=0, pad=2)
    return [
        "A block is a community, with its number.",
        "A band follows one node, and is darker where that changes its community.",
    ]


def _lanes(labels: Ints) -> Floats:
    """The top of each node in each layer, with a node 1 high, in an order in which few cross."""
    blocks = [np.unique(row, return_inverse=True)[1].astype(np.int32) for row in labels]
    starts = stacked([(row, int(row.max()) + 1) for row in blocks])
    floors = labels.shape[1] * np.array([top[row] for top, row in zip(starts, blocks, strict=True)])
    tops = floors.copy()
    for layer in range(len(labels)):
        # By where it comes from, and in the first layer by where it will go.
        order = np.lexsort([tops[layer - 1], floors[layer]] if layer else floors[::-1])
        ranked = floors[layer, order]
        tops[layer, order] += np.arange(len(order)) - np.searchsorted(ranked, ranked)
    return np.asarray(tops)


def _draw_grid(axes: Axes, subject: Subject, labels: Ints, idle: Flags) -> list[str]:
    """A row for each node, beside those that share its communities, and its flexibility."""
    (count, nodes), width = labels.shape, points_of(axes)[0]
    stride = -(-nodes // _MOST_ROWS)
    rows = np.lexsort([*labels[::-1], subject.usual_communities()])[::stride].astype(np.int32)
    roomy = nodes <= _MOST_NAMED and subject.labels != 0 and not narrow(axes)
    set_size(axes, min(width, 60 * count), 5.6 * max(nodes, 20) if roomy else width)
    cells = _shades(labels[:, rows].T, idle[:, rows].T)
    axes.imshow(
        cells, aspect="auto", extent=(-0.5, count - 0.5, len(rows), 0), interpolation="none"
    )
    notes = ["A row is a node, in the colour of its community in each layer."]
    if stride > 1:
        notes.append(f"The rows are an even sample of {len(rows):,} of the {nodes:,} nodes.")
    if name_lines(axes, axes.yaxis, subject, subject.document.network, rows):
        notes.append("Only some rows, of high degree, are named.")
    if (shares := flexibility(subject.document)) is not None:
        _draw_flexibility(axes, shares[rows])
        notes.append("A node's flexibility is the share of its couplings between communities.")
    communities = int(labels.max()) + 1
    notes += key_to_communities(axes, communities)
    return notes + [f"Colours repeat after {DISTINCT}."] * (communities > DISTINCT)


def _draw_flexibility(axes: Axes, shares: Floats) -> None:
    width = points_of(axes)[0]
    bars = axes.inset_axes((1 + _BAR_GAP / width, 0, _BAR / width, 1))
    bars.stairs(shares, np.arange(len(shares) + 1), orientation="horizontal", fill=True, color=GREY)
    bars.set(xlim=(0, 1), ylim=(len(shares), 0), yticks=[], xlabel="flexibility")
    bars.set_xticks([0, 1])
    bars.spines[["top", "right"]].set_visible(False)


def _shades(labels: Ints, idle: Flags) -> Floats:
    """The colour of each copy."""
    full = list(map(colour, range(DISTINCT)))
    return np.asarray(
        to_rgba_array([*full, *map(paler, full)])[labels % DISTINCT + DISTINCT * idle]
    )


def _name_layers(axes: Axes, layers: list[str]) -> None:
    """Name as many as have room, upright if they are too long to lie side by side."""
    size, column = rcParams["font.size"], points_of(axes)[0] / len(layers)
    longest = text_width(legible(max(layers, key=len), narrow(axes)), size) + size / 2
    upright = longest > max(column, 3 * size)
    stride = int(np.ceil((1.3 * size if upright else longest) / column))
    names = [legible(name, narrow(axes)) for name in layers[::stride]]
    axes.set_xticks(range(0, len(layers), stride), names, rotation=90 * upright)
    axes.tick_params(axis="x", length=2 * (stride > 1))
    axes.set_xlabel("layer")
