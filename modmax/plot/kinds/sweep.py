"""The range of resolutions of each partition, and how communities regroup from one to the next."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from string import ascii_uppercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.figures import counted
from ...document.document import Document
from ...report.describe import describe_problem
from ...report.sweep_summary import PieceSummary, summarise_sweep, widest
from ..alluvial import draw_alluvial
from ..canvas import POINTS_PER_INCH, Subject, at_most, caption, points_of, set_height
from ..palette import GREY, INK
from ..small_components import in_small_components

_MOST_COLUMNS = 10  # as many as have room for their labels
_RANGES, _BETWEEN, _COLUMNS, _LABELS = 1.5, 0.85, 3.2, 0.7  # heights from the top, in inches
_PROVED: dict[str, Any] = {"facecolor": "#B4C7DC", "edgecolor": "white"}
_WIDE: dict[str, Any] = {"facecolor": "#3B6BA5", "edgecolor": "white"}
_OPEN: dict[str, Any] = {"facecolor": "white", "edgecolor": "#9AA9BA", "hatch": "/////"}


def paint(axes: Axes, subject: Subject) -> None:
    """Above, a bar for each range. Below, a column for each of the widest, lettered alike."""
    document = subject.document
    if not (pieces := summarise_sweep(document)):
        raise InputError("there is no sweep to draw; modmax-sweep adds one")
    spans = _spans(pieces)
    by_width = np.argsort(spans[:, 0] / spans[:, 1], kind="stable")
    shown = sorted(by_width[:_MOST_COLUMNS].tolist())
    set_height(axes, _RANGES)
    _draw_ranges(axes, pieces, spans, shown)
    if subject.at is not None:
        axes.axvline(max(subject.at, spans[0, 0]), color=INK, lw=0.8, ls="dashed")
    axes.set_title(_title(document, pieces), pad=22)

    lower = axes.inset_axes((0, -(_BETWEEN + _COLUMNS) / _RANGES, 1, _COLUMNS / _RANGES))
    own = document.problem.exact_resolution
    anchor = min(shown, key=lambda index: max(pieces[index].low - own, own - pieces[index].high))
    partitions = np.array([pieces[index].membership for index in shown], np.int32)
    small = np.all([in_small_components(document.network, p)[p] for p in partitions], axis=0)
    size = points_of(axes)[0], _COLUMNS * POINTS_PER_INCH
    pooled = draw_alluvial(lower, list(partitions[:, ~small]), shown.index(anchor), size)
    _label_columns(lower, [pieces[index] for index in shown])

    notes = [
        "Below, a block is a community, with its number of nodes. "
        "Bands follow the nodes, and are darker where they regroup."
    ]
    if len(shown) < len(pieces):
        notes.append(f"Columns show the {len(shown)} widest of the {len(pieces):,} ranges.")
    if small.any():
        notes.append(f"Blocks leave out {counted(int(small.sum()), 'node')} in small components.")
    if pooled:
        notes.append("The pale block at the bottom holds all the smaller communities.")
    if not pieces[0].low:
        notes.append("The first range reaches down to 0, and is not to scale.")
    if subject.at is not None:
        notes.append(f"The dashed line is at resolution {subject.at:g}.")
    caption(axes, notes, (_BETWEEN + _COLUMNS + _LABELS) * POINTS_PER_INCH)


def _spans(pieces: list[PieceSummary]) -> Floats:
    """Where each range starts and ends on the logarithmic scale, which has no 0."""
    spans = np.array([(float(piece.low), float(piece.high)) for piece in pieces])
    spans[0, 0] = spans[0, 0] or spans[0, 1] / 2
    return spans


def _draw_ranges(axes: Axes, pieces: list[PieceSummary], spans: Floats, shown: list[int]) -> None:
    wide, low, high = widest(pieces), spans[0, 0], spans[-1, 1]
    most = max(piece.communities for piece in pieces)
    for index, (piece, (start, end)) in enumerate(zip(pieces, spans, strict=True)):
        style = _OPEN if not piece.optimal else _WIDE if index in wide else _PROVED
        axes.add_patch(Rectangle((start, 0), end - start, piece.communities, lw=0.4, **style))
        if index in shown:
            letter = ascii_uppercase[shown.index(index)] + "*" * (index in wide)
            middle, top = math.sqrt(start) * math.sqrt(end), piece.communities + most / 40
            axes.text(middle, top, letter, weight="bold", color=INK, ha="center", va="bottom")
    steps = [piece.communities for piece in pieces]
    axes.stairs(steps, [*spans[:, 0], high], baseline=None, color=INK, lw=0.7)

    axes.set(xscale="log", xlim=(low, high), ylim=(0, 1.18 * most), ylabel="communities")
    axes.set_xlabel("resolution, on a logarithmic scale")
    margin = (high / low) ** 0.06  # keeps round numbers off the labels of the ends
    ticks = [tick for tick in _ticks(low, high) if low * margin < tick < high / margin]
    labels = [f"{tick:g}" for tick in (float(pieces[0].low), *ticks, float(pieces[-1].high))]
    axes.set_xticks([low, *ticks, high], labels)
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    key = {
        "proved optimal": (_PROVED, any(p.optimal and i not in wide for i, p in enumerate(pieces))),
        "proved optimal, and among the widest (*)": (_WIDE, any(pieces[i].optimal for i in wide)),
        "best found, not proved": (_OPEN, not all(piece.optimal for piece in pieces)),
    }
    handles = [Patch(label=label, lw=0.4, **style) for label, (style, used) in key.items() if used]
    axes.legend(
        handles=handles, loc="lower center", bbox_to_anchor=(0.5, 0.98), ncols=3, fontsize=7
    )


def _ticks(low: float, high: float) -> list[float]:
    """Round numbers, about as many for any ratio of the ends."""
    if high < 3 * low:
        return list(MaxNLocator(7).tick_values(low, high))
    within_decade = (
        [1, 1.5, 2, 3, 5, 7] if high < 30 * low else [1, 2, 5] if high < 1e4 * low else [1]
    )
    return list(LogLocator(subs=within_decade, numticks=12).tick_values(low, high))


def _title(document: Document, pieces: list[PieceSummary]) -> str:
    proved, gaps = sum(piece.optimal for piece in pieces), [piece.gap for piece in pieces]
    largest = max(gap or 0 for gap in gaps)
    if proved == len(pieces):
        state = "all " * (proved > 1) + "proved optimal"
        state += f" within {at_most(largest)}" if largest else ""
    else:
        state = f"{proved or 'none'} proved optimal"
        state += "" if None in gaps else f", gap at most {at_most(largest)}"
    problem = describe_problem(document.problem, with_resolution=False)
    span = f"resolution {float(pieces[0].low):g} to {float(pieces[-1].high):g}"
    return f"{counted(len(pieces), 'partition')}, {state}\n{problem}, {span}"


def _label_columns(axes: Axes, pieces: list[PieceSummary]) -> None:
    """A letter above each column, and below it a column of a table."""
    axes.set_axis_off()
    style = {"transform": axes.get_xaxis_transform(), "color": INK, "ha": "center"}
    columns = [("from", "to", "communities", "gap")]
    for x, piece in enumerate(pieces):
        gap = "no bound" if piece.gap is None else at_most(piece.gap)
        columns.append((*_inward(piece.low, piece.high), f"{piece.communities:,}", gap))
        axes.text(x, 1.015, ascii_uppercase[x], style, weight="bold", va="bottom")
    for x, column in enumerate(columns, -1):
        own = style | {"ha": "right", "color": GREY} if x < 0 else style
        for row, text in enumerate(column):
            axes.text(max(x, -0.5), -0.05 - 0.045 * row, text, own, size=7)


def _inward(low: Fraction, high: Fraction) -> tuple[str, str]:
    """Short decimals that lie within a range.

    >>> _inward(Fraction(104, 121), Fraction(52, 41))
    ('0.86', '1.26')
    """
    for digits in range(3, 18):
        start, end = (
            Context(digits, rounding).divide(value.numerator, value.denominator)
            for value, rounding in ((low, ROUND_CEILING), (high, ROUND_FLOOR))
        )
        if start < end:
            break
    return f"{float(start):.{digits}g}", f"{float(end):.{digits}g}"
