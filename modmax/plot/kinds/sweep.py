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

from ...model.arrays import Floats
from ...model.describe import describe_problem
from ...model.document import Document
from ...model.errors import InputError
from ...model.figures import counted, upward
from ...model.sweep_summary import PieceSummary, summarise_sweep, widest
from ..alluvial import draw_alluvial
from ..canvas import POINTS_PER_INCH, Subject, caption, points_of, set_height
from ..palette import INK

_MOST_COLUMNS = 9  # as many as have room for their labels
_RANGES, _BETWEEN, _COLUMNS, _LABELS = 1.5, 0.85, 3.2, 0.55  # heights from the top, in inches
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
    partitions = [np.array(pieces[index].membership, np.int32) for index in shown]
    size = points_of(axes)[0], _COLUMNS * POINTS_PER_INCH
    pooled = draw_alluvial(lower, partitions, shown.index(anchor), size)
    lower.set_axis_off()
    for x, index in enumerate(shown):
        place = {"transform": lower.get_xaxis_transform(), "ha": "center", "color": INK}
        lower.text(x, 1.015, ascii_uppercase[x], place, weight="bold", va="bottom")
        lower.text(x, -0.02, _label(pieces[index]), place, size=6, va="top", linespacing=1.35)

    notes = [
        "Below, a block is a community, with its number of nodes. "
        "Bands follow the nodes, and are darker where they regroup."
    ]
    if len(shown) < len(pieces):
        notes.append(f"Columns show the {len(shown)} widest of the {len(pieces):,} ranges.")
    if pooled:
        notes.append("The pale block at the bottom holds all the smaller communities.")
    if not pieces[0].low:
        notes.append("The first range reaches down to 0, beyond the scale.")
    if subject.at is not None:
        notes.append(f"The dashed line is at resolution {subject.at:g}.")
    caption(axes, notes, (_BETWEEN + _COLUMNS + _LABELS) * POINTS_PER_INCH)


def _spans(pieces: list[PieceSummary]) -> Floats:
    """Where each range starts and ends on the logarithmic scale, which has no 0."""
    spans = np.array([(float(piece.low), float(piece.high)) for piece in pieces])
    least = spans[spans > 0].min() if spans.any() else 1
    spans = np.where(spans > 0, spans, least / 2)
    return spans if spans[0, 0] < spans[-1, 1] else spans * [0.99, 1.01]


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
    ticks = [tick for tick in _ticks(low, high) if 0.999 * low <= tick <= 1.001 * high]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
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
    span = f"from resolution {float(pieces[0].low):g} to {float(pieces[-1].high):g}"
    if proved == len(pieces):
        state = "proved optimal" if proved == 1 else "all proved optimal"
    else:
        state = f"{proved or 'none'} proved optimal"
        if None not in gaps:
            state += f", gap at most {upward(max(gap or 0 for gap in gaps))}"
    problem = describe_problem(document.problem, with_resolution=False)
    return f"{counted(len(pieces), 'partition')} {span}, {state}\n{problem}"


def _label(piece: PieceSummary) -> str:
    state = "no bound" if piece.gap is None else f"gap {upward(piece.gap)}"
    low, high = _inward(piece.low, piece.high)
    span = f"{low} to {high}" if len(low + high) <= 10 else f"{low} to\n{high}"
    count = counted(piece.communities, "community", "communities")
    return f"{span}\n{count}\n{'optimal' if piece.optimal else state}"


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
