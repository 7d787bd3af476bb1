"""The range in which each partition is best, and how communities regroup from one to the next."""

import math
from string import ascii_uppercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.figures import as_decimal, at_most, counted, in_full, inward
from ...problem.network import Parameter
from ...report.claims import Claims
from ...report.describe import describe_problem
from ...report.sweep_summary import PieceSummary, widest
from ...report.wording import sweep_verdict, swept_range
from ..alluvial import draw_alluvial
from ..canvas import Subject, narrow, points_of, set_size
from ..palette import GREY, INK
from ..small_components import in_small_components

_MOST_COLUMNS, _COLUMN = 10, 38  # a column needs so many points for its labels
_LETTER = 8  # points that the letter of a range takes
_HEADINGS = 46  # points to the left of the panels, for the labels of their rows
_KEY_LINE, _BETWEEN, _LINE = (
    10,
    46,
    10,
)  # points: a line of the key, between the panels, of the table
_UPPER = 0.32  # the share of the upper panel in the height of the two
_PROVED: dict[str, Any] = {"facecolor": "#B4C7DC", "edgecolor": "white"}
_WIDE: dict[str, Any] = {"facecolor": "#3B6BA5", "edgecolor": "white"}
_NO_FILL: dict[str, Any] = {"facecolor": "none", "edgecolor": "none"}
_OPEN: dict[str, Any] = {"facecolor": "white", "edgecolor": "#9AA9BA", "hatch": "/////"}


def paint(axes: Axes, subject: Subject) -> list[str]:
    """Above, a bar for each range. Below, a column for each of the widest, lettered alike."""
    document = subject.document
    claims = Claims.of(document)
    if not (document.sweep and (pieces := claims.pieces)):
        raise InputError("there is no sweep to draw; modmax-sweep adds one")
    upper, lower = _panels(axes)
    over = document.sweep.over
    logarithmic = over == "resolution"  # as the ranges are ranked
    spans = _spans(pieces, logarithmic)
    by_width = sorted(range(len(pieces)), key=lambda i: -pieces[i].width)
    shown = sorted(by_width[: int(np.clip(points_of(lower)[0] / _COLUMN, 1, _MOST_COLUMNS))])
    _draw_ranges(upper, pieces, spans, shown, logarithmic)
    upper.set_xlabel(over + ", on a logarithmic scale" * logarithmic)
    _add_key(upper, pieces, 1 if narrow(axes) else 2)
    if subject.at is not None:
        upper.axvline(max(subject.at, spans[0, 0]), color=INK, lw=0.8, ls="dashed")
    axes.set_title(_title(claims, over))

    own = as_decimal(getattr(document.problem, over))
    anchor = min(shown, key=lambda index: max(pieces[index].low - own, own - pieces[index].high))
    partitions = np.array([pieces[index].membership for index in shown], np.int32)
    small = np.all([in_small_components(subject.network, p)[p] for p in partitions], axis=0)
    pooled = draw_alluvial(lower, list(partitions[:, ~small]), shown.index(anchor))
    _label_columns(lower, [pieces[index] for index in shown])

    notes = [
        "Below, a block is a community, with its number of nodes. "
        "Bands follow the nodes, and are darker where they regroup."
    ]
    if any(pieces[i].exact_gap is not None and not pieces[i].certified for i in shown):
        notes.append("Not all the gaps have a certificate.")
    if len(shown) < len(pieces):
        notes.append(f"Columns show the {len(shown)} widest of the {len(pieces):,} ranges.")
    if small.any():
        notes.append(f"Blocks leave out {counted(int(small.sum()), 'node')} in small components.")
    if pooled:
        notes.append("The pale block at the bottom holds all the smaller communities.")
    if logarithmic and not pieces[0].low:
        notes.append("The first range reaches down to 0, and is not to scale.")
    if subject.at is not None:
        notes.append(f"The dashed line is at {over} {in_full(subject.at)}.")
    return notes + subject.about_layers() * document.problem.coupled


def _panels(axes: Axes) -> tuple[Axes, Axes]:
    """The axes of the ranges and of the columns, with room around them for their labels."""
    key, table, width = _KEY_LINE * (2 if narrow(axes) else 1), 4.5 * _LINE, points_of(axes)[0]
    set_size(axes, width, min(340, 0.9 * width) + key + _BETWEEN + table)
    axes.set_axis_off()
    height = points_of(axes)[1]
    both = max(height - key - _BETWEEN - table, height / 4) / height
    left, across = _HEADINGS / width, max(1 - (_HEADINGS + 6) / width, 0.3)
    return (
        axes.inset_axes((left, 1 - key / height - _UPPER * both, across, _UPPER * both)),
        axes.inset_axes((left, table / height, across, (1 - _UPPER) * both)),
    )


def _spans(pieces: list[PieceSummary], logarithmic: bool) -> Floats:
    """Where each range starts and ends. A logarithmic scale has no 0."""
    spans = np.array([(float(piece.low), float(piece.high)) for piece in pieces])
    if logarithmic:
        spans[0, 0] = spans[0, 0] or spans[0, 1] / 2
    return spans


def _draw_ranges(
    axes: Axes, pieces: list[PieceSummary], spans: Floats, shown: list[int], logarithmic: bool
) -> None:
    wide, low, high = widest(pieces), spans[0, 0], spans[-1, 1]
    most, clear = max(piece.communities for piece in pieces), low
    for index, (piece, (start, end)) in enumerate(zip(pieces, spans, strict=True)):
        style = _OPEN if not piece.optimal else _WIDE if index in wide else _PROVED
        axes.add_patch(Rectangle((start, 0), end - start, piece.communities, lw=0.4, **style))
        # On a linear scale the ranges near 0 may be too narrow for their letters.
        if index in shown and (logarithmic or (start + end) / 2 >= clear or index in wide):
            letter = ascii_uppercase[shown.index(index)] + "*" * (index in wide)
            middle = math.sqrt(start) * math.sqrt(end) if logarithmic else (start + end) / 2
            top = piece.communities + most / 40
            axes.text(middle, top, letter, weight="bold", color=INK, ha="center", va="bottom")
            clear = middle + (high - low) * _LETTER / points_of(axes)[0]
    steps = [piece.communities for piece in pieces]
    axes.stairs(steps, [*spans[:, 0], high], baseline=None, color=INK, lw=0.7)

    axes.set_xscale("log" if logarithmic else "linear")
    axes.set(xlim=(low, high), ylim=(0, 1.18 * most), ylabel="communities")
    # A margin keeps round numbers off the labels of the ends.
    margin, scaled = 24 / points_of(axes)[0], math.log if logarithmic else float
    ticks = [
        tick
        for tick in _ticks(low, high, narrow(axes), logarithmic)
        if low < tick < high
        and margin < (scaled(tick) - scaled(low)) / (scaled(high) - scaled(low)) < 1 - margin
    ]
    first, last = inward(pieces[0].low, pieces[-1].high, 3)
    axes.set_xticks([low, *ticks, high], [first, *(f"{tick:g}" for tick in ticks), last])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.spines[["top", "right"]].set_visible(False)


def _add_key(axes: Axes, pieces: list[PieceSummary], columns: int) -> None:
    wide = widest(pieces)
    key = {
        "proved optimal": (_PROVED, any(p.optimal and i not in wide for i, p in enumerate(pieces))),
        "proved optimal, and among the widest (*)": (_WIDE, any(pieces[i].optimal for i in wide)),
        "best found, not proved": (_OPEN, not all(piece.optimal for piece in pieces)),
        "* among the widest": (_NO_FILL, not all(pieces[i].optimal for i in wide)),
    }
    handles = [Patch(label=label, lw=0.4, **style) for label, (style, used) in key.items() if used]
    place: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0}
    axes.legend(handles=handles, ncols=columns, fontsize=6.5, labelspacing=0.3, **place)


def _ticks(low: float, high: float, few: bool, logarithmic: bool) -> list[float]:
    """Round numbers, about as many for any ratio of the ends."""
    if high < 3 * low or not logarithmic:
        return list(MaxNLocator(4 if few else 7).tick_values(low, high))
    decades = math.log10(high / low) * (1 + few)
    within_decade = [1, 1.5, 2, 3, 5, 7] if decades < 1.5 else [1, 2, 5] if decades < 4 else [1]
    return list(LogLocator(subs=within_decade, numticks=6 if few else 12).tick_values(low, high))


def _title(claims: Claims, over: Parameter) -> str:
    problem = describe_problem(claims.document.problem, swept=over)
    count, verdict = counted(len(claims.pieces), "partition"), sweep_verdict(claims.pieces)
    return f"{count}, {verdict}\n{problem}, {swept_range(claims)}"


def _label_columns(axes: Axes, pieces: list[PieceSummary]) -> None:
    """A letter above each column, and below it a column of a table."""
    axes.set_axis_off()
    style = {"transform": axes.get_xaxis_transform(), "color": INK, "ha": "center"}
    columns: list[tuple[str, ...]] = [("from", "to", "communities", "gap")]
    for x, piece in enumerate(pieces):
        gap = "no bound" if piece.exact_gap is None else at_most(piece.exact_gap)
        columns.append((*inward(piece.low, piece.high, 3), f"{piece.communities:,}", gap))
        axes.text(x, 1.01, ascii_uppercase[x], style, weight="bold", va="bottom")
    for x, column in enumerate(columns, -1):
        own = style | {"ha": "right", "color": GREY} if x < 0 else style
        for row, text in enumerate(column):
            axes.text(max(x, -0.5), -(row + 1.2) * _LINE / points_of(axes)[1], text, own, size=6.5)
