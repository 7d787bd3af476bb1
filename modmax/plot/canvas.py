"""What every picture shares: its style, its title, and a file that is the same on each run."""

import io
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..model.arrays import Ints
from ..model.describe import describe_problem
from ..model.document import Document
from ..model.errors import InputError, note
from ..model.figures import counted, nearest, upward
from ..model.network import Problem
from ..model.summary import summarise

WIDTH = 6.5  # inches: the text of a one-column page
_NAME_LENGTH = 28  # characters; longer names would crowd out the picture

_STYLE = {
    "font.size": 8,
    "axes.titlesize": 10,
    "axes.titlepad": 14,
    "axes.linewidth": 0.5,
    "legend.frameon": False,
    "savefig.dpi": 200,
    "savefig.bbox": "tight",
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
    seed: int

    def membership(self) -> Ints:
        """The best partition."""
        if not self.document.partitions:
            raise InputError(
                "there is no partition to draw; modmax-solve, modmax-round or modmax-cut adds one"
            )
        return np.array(self.document.partitions[0].membership, np.int32)


def render(paint: Callable[[Axes, Subject], None], subject: Subject, image_format: str) -> bytes:
    """Have axes painted, and give them a title. They fill a figure that grows around them."""
    image = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(figsize=(WIDTH, WIDTH))
        axes = figure.add_axes((0, 0, 1, 1))
        paint(axes, subject)
        axes.set_title(title(subject.document))
        with warnings.catch_warnings(record=True) as missing_glyphs:
            warnings.simplefilter("ignore")
            warnings.filterwarnings("always", "Glyph .* missing")
            figure.savefig(image, format=image_format, metadata=_NO_DATE[image_format])
    if missing_glyphs and image_format != "svg":
        note("the font lacks some letters of the names; an SVG uses the fonts of its viewer")
    return image.getvalue()


def set_height(axes: Axes, inches: float) -> None:
    """Make the axes so high, at their full width."""
    axes.set_position((0, 0, 1, inches / WIDTH))


def title(document: Document) -> str:
    """The modularity and the gap, and below them any problem but the ordinary one."""
    summary, phrases = summarise(document), []
    if summary.communities and summary.modularity is not None:
        phrases.append(counted(summary.communities, "community", "communities"))
        phrases.append(f"modularity {nearest(summary.modularity)}")
    if summary.optimal:
        phrases.append("optimal within 1e-9" if summary.tolerance else "gap 0 (optimal)")
    elif summary.gap is not None:
        phrases.append(f"gap {upward(summary.gap)}")
    elif summary.upper_bound is not None:
        phrases.append(f"modularity at most {upward(summary.upper_bound)}")
    else:
        phrases.append("no bound")
    problem = "" if document.problem == Problem() else f"\n{describe_problem(document.problem)}"
    return ", ".join(phrases) + problem


def legible(name: str) -> str:
    """A name on one short line, with its control characters spelt out."""
    text = "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in name)
    return text if len(text) <= _NAME_LENGTH else text[: _NAME_LENGTH - 1] + "…"
