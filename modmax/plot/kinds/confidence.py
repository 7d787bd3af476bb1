"""How often each node stays in its community under the bootstrap, and where it otherwise goes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import PercentFormatter

from ...base.arrays import Ints
from ...base.errors import InputError
from ...base.figures import downward
from ...base.labels import members
from ...report.bootstrap import DOUBTFUL, BootstrapClaims
from ...report.claims import Claims
from ..canvas import Subject, narrow, set_height
from ..keys import add_key, key_to_sides
from ..palette import INK, colour
from ..scene import MOST_NODES, Scene
from ..shapes import SHAPES
from ..small_components import in_small_components
from ..titles import unusual

# The lowest confidence of each band, and its grey. Colours are for communities.
_BANDS = {DOUBTFUL: "#FFFFFF", 0.75: "#CCCCCC", 0.5: "#777777", 0.0: "#222222"}
_MOST_BARS = 40  # and half as many on a narrow page
_BAR = 0.17  # inches


def paint(axes: Axes, subject: Subject) -> list[str]:
    """Draw every node, or if there are too many to lay out, a bar for each community."""
    if (bootstrap := Claims.of(subject.document).bootstrap) is None:
        raise InputError(
            "there is no bootstrap of the best partition to draw; modmax-bootstrap adds one"
        )
    membership, given = subject.membership(), subject.positions is not None
    band = (bootstrap.confidence[:, None] < list(_BANDS)).sum(axis=1).astype(np.int32)
    small = in_small_components(subject.network, membership)[membership] & (not given)
    nodes = np.flatnonzero(~small).astype(np.int32)
    if given or len(nodes) <= MOST_NODES:
        notes = _draw_nodes(axes, subject, bootstrap, nodes, band)
    else:
        notes = _draw_bars(axes, bootstrap, membership, band)
    fills = [Patch(facecolor=fill, edgecolor=INK, lw=0.3) for fill in _BANDS.values()]
    add_key(axes, fills, _band_names(), "Confidence")
    axes.set_title(bootstrap.verdict + unusual(subject.document.problem))
    return [f"Confidence is the share of {bootstrap.source} in which a node stays.", *notes]


def _band_names() -> list[str]:
    highest, *middle, _ = lows = list(_BANDS)
    between = [f"{low} to {high}" for low, high in zip(middle, lows, strict=False)]
    return [f"{highest} or more", *between, f"below {middle[-1]}"]


def _heading(bootstrap: BootstrapClaims, community: int) -> str:
    return f"{community} ({downward(bootstrap.stability[community], 2)})"


def _draw_nodes(
    axes: Axes, subject: Subject, bootstrap: BootstrapClaims, nodes: Ints, band: Ints
) -> list[str]:
    membership, second = subject.membership(), subject.second_side()
    scene, drawn = Scene(axes, subject, nodes, membership), np.isin(range(len(band)), nodes)
    doubtful, notes = bootstrap.doubtful[drawn[bootstrap.doubtful]], []
    if scene.laid_out:
        for community, group in enumerate(members(membership)):
            if drawn[group[0]]:
                scene.shade(group, community, _heading(bootstrap, community) * (len(group) > 1))
        notes.append("Each community has its stability in brackets.")
        ways = np.array([-1 if each is None else each for each in bootstrap.alternative])[doubtful]
        for way in sorted(set(ways.tolist()) - {-1}):
            scene.ring(doubtful[ways == way], colour(way), colour(way))
        if (ways >= 0).any():
            notes.append("A ring has the colour of the community that the node otherwise joins.")
    notes += scene.draw_edges(membership)
    fills = np.array(list(_BANDS.values()))[band].tolist()
    scene.draw_nodes(fills, [SHAPES[side] for side in second.astype(int)])
    notes += scene.name_nodes(fills, roomy=True, few=doubtful)
    if second.any():
        key_to_sides(axes, SHAPES)
    if left_out := len(band) - len(nodes):
        notes.append(f"Small components, with {left_out:,} {bootstrap.members}, are not drawn.")
    return notes


def _draw_bars(axes: Axes, bootstrap: BootstrapClaims, membership: Ints, band: Ints) -> list[str]:
    sizes = np.bincount(membership)
    shown = range(min(len(sizes), _MOST_BARS // (1 + narrow(axes))))
    left = np.zeros(len(shown))
    for number, fill in reversed(list(enumerate(_BANDS.values()))):
        share = (np.bincount(membership, band == number) / sizes)[: len(shown)]
        axes.barh(shown, share, left=left, color=fill, edgecolor=INK, lw=0.3)
        left += share
    axes.set_yticks(shown, [f"{_heading(bootstrap, each)}, size {sizes[each]:,}" for each in shown])
    axes.set(
        xlim=(0, 1.005), ylim=(len(shown) - 0.4, -0.6), xlabel=f"share of the {bootstrap.members}"
    )
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right", "left"]].set_visible(False)
    set_height(axes, _BAR * max(len(shown), 4))
    notes = ["Each bar is a community, with its stability in brackets."]
    return notes + [f"These are the largest of {len(sizes):,}."] * (len(shown) < len(sizes))
