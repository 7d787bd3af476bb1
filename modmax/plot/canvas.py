"""What every picture shares: its style, its title, and a file that is the same on each run."""

import io
import textwrap
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..analysis.tables.weights import Layer
from ..base.arrays import Ints
from ..base.errors import InputError, note
from ..base.figures import counted, nearest, upward
from ..document.document import Document
from ..problem.network import Problem
from ..report.describe import describe_problem, score_name
from ..report.summary import summarise
from .palette import INK

WIDTH = 6.5  # inches: the text of a one-column page
POINTS_PER_INCH = 72
_CAPTION_LENGTH = 105  # characters on a line as wide as the picture
_MARGIN = 0.1  # inches around a picture
_SCREEN_DPI = 96
_MISSING_GLYPH = "Glyph .* missing"
_LIST_LENGTH = 36  # characters of names on one line
_NAME_LENGTH = 28  # characters; longer names would crowd out the picture

_STYLE = {
    "font.size": 8,
    "axes.titlesize": 10,
    "axes.titlepad": 14,
    "axes.linewidth": 0.5,
    "lines.scale_dashes": False,  # or a thin dashed line would look solid
    "legend.frameon": False,
    "savefig.dpi": 200,
    "text.parse_math": False,  # a dollar in a name is a dollar
    "svg.fonttype": "none",  # text stays text, for editors and for other alphabets
    "svg.hashsalt": "modmax",  # in place of random ids
    "pdf.fonttype": 42,  # journals refuse the default, Type 3
}
_NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


@dataclass(frozen=True)
class Subject:
    """What there is to draw."""

    document: Document
    truth: list[str] | None
    labels: int | None  # how many of the strongest nodes to name; None leaves it to the picture
    at: float | None  # the resolution that was picked from a sweep
    seed: int

    def membership(self) -> Ints:
        """The best partition."""
        if not self.document.partitions:
            raise InputError(
                "there is no partition to draw; modmax-solve, modmax-round or modmax-cut adds one"
            )
        return np.array(self.document.partitions[0].membership, np.int32)

    def strongest(self, nodes: Ints) -> Ints:
        """Some nodes, by falling degree."""
        return nodes[np.argsort(-Layer.of(self.document.network).degrees()[nodes], kind="stable")]


class Picture(Figure):
    """A figure that a notebook shows even if pyplot was never imported."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return render(self, "png"), {"width": round(self.get_figwidth() * _SCREEN_DPI)}


def compose(paint: Callable[[Axes, Subject], None], subject: Subject) -> Figure:
    """Have axes painted, give them a title if they have none, and fit the figure around them."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", _MISSING_GLYPH)  # it matters only in some formats
        figure = Picture(figsize=(WIDTH, WIDTH))
        axes = figure.add_axes((0, 0, 1, 1))
        paint(axes, subject)
        if not axes.get_title():
            axes.set_title(title(subject.document))
        _fit(figure, axes)
    return figure


def render(figure: Figure, image_format: str) -> bytes:
    """The bytes of an image file."""
    image = io.BytesIO()
    with (
        matplotlib.style.context(["default", _STYLE]),
        warnings.catch_warnings(record=True) as missing_glyphs,
    ):
        warnings.simplefilter("ignore")
        warnings.filterwarnings("always", _MISSING_GLYPH)
        figure.savefig(image, format=image_format, metadata=_NO_DATE[image_format])
    if missing_glyphs and image_format != "svg":
        note("the font lacks some letters of the names; an SVG uses the fonts of its viewer")
    return image.getvalue()


def _fit(figure: Figure, axes: Axes) -> None:
    """Resize the figure to hold all that is drawn. The axes keep their size in inches."""
    FigureCanvasAgg(figure)  # which measures text
    whole = figure.get_tightbbox().padded(_MARGIN)
    left, bottom, width, height = np.array(axes.get_position().bounds) * WIDTH
    figure.set_size_inches(whole.width, whole.height)
    left, bottom = (left - whole.x0) / whole.width, (bottom - whole.y0) / whole.height
    axes.set_position((left, bottom, width / whole.width, height / whole.height))


def set_height(axes: Axes, inches: float) -> None:
    """Make the axes so high, at their full width."""
    axes.set_position((0, 0, 1, inches / WIDTH))


def points_of(axes: Axes) -> tuple[float, float]:
    """The width and height of axes that are being painted."""
    width, height = np.array(axes.get_position().size) * WIDTH * POINTS_PER_INCH
    return width, height


def caption(axes: Axes, sentences: list[str], below: float = 0) -> None:
    """Explain the picture, under whatever takes so many points below the axes."""
    if lines := textwrap.wrap(" ".join(sentences), _CAPTION_LENGTH):
        write_below(axes, "\n".join(lines), 0, below + 12, ha="center", color=INK, linespacing=1.4)


def write_below(axes: Axes, text: str, right: float, down: float, **style: Any) -> None:
    """Write text whose top is so many points from the middle of the axes' lower edge."""
    axes.annotate(
        text, (0.5, 0), (right, -down), "axes fraction", "offset points", va="top", **style
    )


def title(document: Document) -> str:
    """The score and the gap, and below them any problem but the ordinary one."""
    summary, phrases = summarise(document), []
    score = score_name(document.problem)
    if summary.communities:
        phrases.append(counted(summary.communities, "community", "communities"))
        phrases.append(f"{score} {nearest(document.partitions[0].score)}")
    if summary.optimal:
        slack = summary.tolerance
        phrases.append(f"optimal within {at_most(slack)}" if slack else "gap 0 (optimal)")
    elif summary.gap is not None:
        phrases.append(f"gap {upward(summary.gap)}")
    elif summary.upper_bound is not None:
        phrases.append(f"{score} at most {upward(summary.upper_bound)}")
    else:
        phrases.append("no bound")
    problem = "" if document.problem == Problem() else f"\n{describe_problem(document.problem)}"
    return ", ".join(phrases) + problem


def at_most(value: float) -> str:
    """A tolerance or a gap in three digits, rounded up.

    >>> at_most(1e-9), at_most(0.001234), at_most(1234.0), at_most(0)
    ('1e-9', '0.00124', '1240', '0')
    """
    rounded = Context(3, ROUND_CEILING).create_decimal(repr(float(value))).normalize()
    return f"{rounded:f}" if not value or 1e-5 <= value < 1e6 else f"{rounded:e}"


def legible(name: str) -> str:
    """A name on one short line, with its control characters spelt out."""
    text = "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in name)
    return text if len(text) <= _NAME_LENGTH else text[: _NAME_LENGTH - 1] + "…"


def some_names(names: list[str]) -> str:
    """As many names as fit on a line, and the number of the others."""
    listed = [legible(names[0])]
    for name in map(legible, names[1:]):
        if len(", ".join([*listed, name])) > _LIST_LENGTH:
            return f"{', '.join(listed)} and {len(names) - len(listed):,} more"
        listed.append(name)
    return ", ".join(listed)
