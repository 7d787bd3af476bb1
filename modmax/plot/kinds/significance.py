"""The best scores of the null model's samples, beside that of the network."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.figures import counted, nearest
from ...report.claims import Claims
from ...report.describe import score_name
from ...report.significance import SignificanceClaims
from ..canvas import Subject, narrow, points_of, set_size
from ..keys import add_key
from ..palette import INK, colour
from ..titles import unusual

_MOST_BARS = 120  # across the whole axis, so that each stays visible
_FEWEST_BARS = 12


def paint(axes: Axes, subject: Subject) -> list[str]:
    """A histogram of the samples, and a line at the observed score."""
    if (null := Claims.of(subject.document).significance) is None:
        raise InputError(
            "there are no samples of a null model to draw; modmax-significance adds them"
        )
    name, width = score_name(subject.document.problem), points_of(axes)[0]
    set_size(axes, width, 0.5 * width)
    kinds = {
        "below the network": (~null.possible, colour(0)),
        "undecided": (null.possible & ~null.certain, colour(2)),
        "at least as high": (null.certain, colour(1)),
    }
    shown = {label: kind for label, kind in kinds.items() if kind[0].any()}
    fills = [fill for _, fill in shown.values()]
    scores = [null.scores[chosen] for chosen, _ in shown.values()]
    axes.hist(scores, _bar_edges(null).tolist(), stacked=True, color=fills, rwidth=0.9)
    axes.axvline(null.observed, color=INK, lw=1.2)
    axes.set(xlabel=f"best {name}", ylabel="samples")
    axes.xaxis.set_major_locator(MaxNLocator(4 if narrow(axes) else 8))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.spines[["top", "right"]].set_visible(False)
    handles = [Line2D([], [], color=INK, lw=1.2), *(Patch(facecolor=fill) for fill in fills)]
    add_key(axes, handles, ["the network", *shown])

    phrases = [f"{name} {nearest(null.observed)}", null.p_phrase]
    phrases += [] if null.z is None else [f"z = {nearest(null.z, 2)}"]
    axes.set_title(", ".join(phrases) + unusual(subject.document.problem))
    return _caption(null)


def _bar_edges(null: SignificanceClaims) -> Floats:
    """Bars of one width, of which one begins at the observed score."""
    scores, observed = null.scores, null.observed
    span = max(scores.max(), observed) - min(scores.min(), observed)
    if span <= max(null.tolerance, 1e-12 * abs(observed)):
        span = abs(observed) / 10 or 0.1
    width = np.ptp(scores) / (2 * len(scores) ** (1 / 3))  # Rice's rule
    width = np.clip(width, span / _MOST_BARS, span / _FEWEST_BARS)
    start = observed - width / 1e6  # so that a tie falls in the bar after the line
    first, last = np.floor((np.array([scores.min(), scores.max()]) - start) / width)
    return np.asarray(start + width * np.arange(first - 1, last + 3))


def _caption(null: SignificanceClaims) -> list[str]:
    spread = "" if null.deviation is None else f" and a deviation of {nearest(null.deviation)}"
    sentences = [
        f"The best scores found in {null.source} have a mean of {nearest(null.mean)}{spread}."
    ]
    if null.undecided:
        undecided = counted(null.undecided, "undecided sample")
        sentences.append(f"p counts {undecided}, and is at least {null.p_least_text}.")
    sentences.append("Samples have no certificates.")
    return sentences + [f"Note that {caveat}." for caveat in null.caveats]
