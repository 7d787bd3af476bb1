"""What surrounds every picture: its style, title and caption, its width, and its file."""

import io
import math
import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, BboxTransformTo

from ..base.errors import InputError, note
from .canvas import (
    ELASTIC,
    POINTS_PER_INCH,
    Subject,
    narrow,
    page_width,
    points_of,
    printable,
    set_size,
    text_width,
    write_below,
)
from .palette import INK
from .titles import title

Painter = Callable[[Axes, Subject], list[str]]

_USUAL_WIDTH = 6.5  # inches, of the axes: the text of a one-column page
_MARGIN, _PRINT_MARGIN = 7, 2  # points around a picture, and around one of a set width
_GAP = 8  # points between the drawing and its title or caption
_LEAST_ROOM = 40  # points: axes that are narrower show nothing
_MOST_MARGIN = 0.65  # of the caller's axes; labels that need more stick out
_TRIES = 8  # to fit a width; labels move as the axes shrink, so the first few may miss
_FILLED = 0.96  # of a line of text, since the viewer of an SVG may have a wider font
_PRINT_DPI, _SCREEN_DPI = 300, 96
_MISSING_GLYPH = "Glyph .* missing"

_STYLE = {
    "axes.linewidth": 0.5,
    "lines.scale_dashes": False,  # or a thin dashed line would look solid
    "legend.frameon": False,
    "legend.fontsize": "medium",
    "text.parse_math": False,  # a dollar in a name is a dollar
    "text.usetex": False,
    "svg.fonttype": "none",  # text stays text, for editors and for other alphabets
    "svg.hashsalt": "modmax",  # in place of random ids
    "pdf.fonttype": 42,  # journals refuse the default, Type 3
}
_NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


class Picture(Figure):
    """A figure that a notebook shows even if pyplot was never imported."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        shown = {"width": round(self.get_figwidth() * _SCREEN_DPI)}
        return render(self, "png", 2 * _SCREEN_DPI), shown


@dataclass(frozen=True)
class Page:
    """A picture with its words. A `title` of None stands for the picture's own."""

    paint: Painter
    subject: Subject
    title: str | None
    captioned: bool

    def in_axes(self, axes: Axes) -> Figure:
        """Draw in the caller's axes and font, within the box that the axes have in their figure.

        They give up a margin to the labels, unless they hold something already, such as a map.
        """
        figure = axes.get_figure(root=True)
        assert figure is not None
        with _styled():
            if not axes.has_data():
                if (layout := figure.get_layout_engine()) is not None:
                    layout.execute(figure)
                _confine(axes, Bbox.unit())  # in case they were used before
                _confine(axes, self._part_for_axes(points_of(axes), axes.get_title()))
            self._add_words(axes, self._painted(axes), page_width(axes))
        return figure

    def in_figure(self, width: float | None) -> Figure:
        """Draw in a new figure: of a width in inches, or else as wide as the picture needs."""
        with _styled("default"):
            if width is None:
                figure, axes = _blank(_USUAL_WIDTH)
                self._add_words(axes, self._painted(axes), _USUAL_WIDTH * POINTS_PER_INCH)
                _fit(figure, axes, _drawn(axes).padded(_MARGIN))
                return figure
            room = width * POINTS_PER_INCH - 2 * _PRINT_MARGIN
            figure, axes, sentences = self._painted_within(width, room)
            self._add_words(axes, sentences, room)
            whole = _drawn(axes).padded(_PRINT_MARGIN)
            _fit(figure, axes, whole.padded((width * POINTS_PER_INCH - whole.width) / 2, 0))
            figure.set_figwidth(width)  # to the last digit
        return figure

    def _part_for_axes(self, box: tuple[float, float], heading: str) -> Bbox:
        """The part of a box that leaves room for all the labels, found by drawing on trial."""
        margins = np.zeros((2, 2))  # as shares of the box: left and below, then right and above
        for _ in range(_TRIES):
            figure = Figure(np.divide(box, POINTS_PER_INCH).tolist())
            FigureCanvasAgg(figure)
            axes = figure.add_axes((0, 0, 1, 1), title=heading)
            _confine(axes, Bbox([margins[0], 1 - margins[1]]))
            with warnings.catch_warnings(action="ignore"):
                self._add_words(axes, self._painted(axes), box[0])
            drawn = _drawn(axes)
            needed = np.maximum(margins, np.array([-drawn.p0, drawn.p1 - points_of(axes)]) / box)
            needed *= _MOST_MARGIN / np.maximum(needed.sum(axis=0), _MOST_MARGIN)
            if ((needed - margins) * box).max() < 1:
                break
            margins = needed
        return Bbox([margins[0], 1 - margins[1]])

    def _painted_within(self, width: float, room: float) -> tuple[Figure, Axes, list[str]]:
        """Paint in ever smaller axes until they fit with their labels. Text keeps its size."""
        side = room
        for attempt in range(_TRIES):
            figure, axes = _blank(width, _PRINT_DPI)  # coarser pixels would distort text
            set_size(axes, side, side)
            with warnings.catch_warnings(record=True) as notes:
                sentences = self._painted(axes)
            heading = axes.get_title()
            axes.set_title("")
            if (excess := _drawn(axes).width - room) < 0.01:
                axes.set_title(heading)
                for each in notes:
                    warnings.warn(each.message, stacklevel=1)
                return figure, axes, sentences
            taken = points_of(axes)  # a painter may have used less than it was given
            side = min(side, max(taken)) * (1 - (excess + 2**attempt) / taken[0])
            if side < _LEAST_ROOM:
                break
        raise InputError("the picture's labels need more room; give a larger --width")

    def _painted(self, axes: Axes) -> list[str]:
        size = rcParams["font.size"] = 6.5 if narrow(axes) else 8
        rcParams["axes.labelsize"] = rcParams["legend.title_fontsize"] = size
        axes.tick_params(labelsize=size, width=0.5)
        for label in axes.xaxis.label, axes.yaxis.label:
            label.set_fontsize(size)
        theirs = axes.get_title()
        sentences = self.paint(axes, self.subject)
        if theirs:
            axes.set_title(theirs)
        return sentences

    def _add_words(self, axes: Axes, sentences: list[str], room: float) -> None:
        """Put the title above all that is drawn, and the caption below."""
        heading = self.title
        if heading is None:
            heading = axes.get_title() or title(self.subject.document)
        axes.set_title("")
        drawn, (width, height) = _drawn(axes), points_of(axes)
        middle, size = (drawn.x0 + drawn.x1) / 2, rcParams["font.size"]
        if heading:
            place: dict[str, Any] = {"x": middle / width, "y": 1, "pad": drawn.y1 - height + _GAP}
            axes.set_title(_wrapped(heading, 1.25 * size, room), size=1.25 * size, **place)
        if sentences and self.captioned:
            text = _wrapped(" ".join(sentences), size, room)
            style = {"ha": "center", "color": INK, "linespacing": 1.4, "gid": "caption"}
            write_below(axes, text, middle - width / 2, _GAP - drawn.y0, **style)


def render(figure: Figure, image_format: str, dpi: float = _PRINT_DPI) -> bytes:
    """The bytes of an image file."""
    image, width = io.BytesIO(), figure.get_figwidth()
    dpi = math.ceil(dpi * width) / width  # so that whole pixels make up the width
    with (
        matplotlib.style.context(["default", _STYLE]),
        warnings.catch_warnings(record=True) as missing_glyphs,
    ):
        warnings.simplefilter("ignore")
        warnings.filterwarnings("always", _MISSING_GLYPH)
        figure.savefig(image, format=image_format, dpi=dpi, metadata=_NO_DATE[image_format])
    if missing_glyphs and image_format != "svg":
        note("the font lacks some letters of the names; an SVG uses the fonts of its viewer")
    return image.getvalue()


@contextmanager
def _styled(*base: str) -> Iterator[None]:
    with matplotlib.style.context([*base, _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", _MISSING_GLYPH)  # it matters only in some formats
        yield


def _blank(inches: float, dpi: float | None = None) -> tuple[Figure, Axes]:
    figure = Picture(figsize=(inches, inches), dpi=dpi)
    FigureCanvasAgg(figure)  # which measures text
    return figure, figure.add_axes((0, 0, 1, 1), label=ELASTIC)


class _Confinement:
    """Keeps axes to a part of their box, wherever a layout may move that."""

    def __init__(self, axes: Axes, part: Bbox) -> None:
        earlier: Any = axes.get_axes_locator()  # such as that of an inset
        self._outer: Any = earlier._outer if isinstance(earlier, _Confinement) else earlier
        self._part = part
        self.get_subplotspec = axes.get_subplotspec  # which tight_layout asks for

    def __call__(self, axes: Any, renderer: Any) -> Bbox:
        box = self._outer(axes, renderer) if self._outer else axes.get_position(original=True)
        return self._part.transformed(BboxTransformTo(box))


def _confine(axes: Axes, part: Bbox) -> None:
    locator = _Confinement(axes, part)
    axes.set_axes_locator(locator)
    axes.apply_aspect(locator(axes, None))


def _drawn(axes: Axes) -> Bbox:
    """The box around all that is drawn, in points from the axes' lower left corner."""
    box = axes.get_tightbbox()
    assert box is not None
    return Bbox((box.get_points() - axes.bbox.p0) * POINTS_PER_INCH / axes.figure.dpi)


def _fit(figure: Figure, axes: Axes, whole: Bbox) -> None:
    """Make the figure a box around the axes, which keep their size."""
    (left, bottom), (width, height) = -whole.p0 / whole.size, np.divide(points_of(axes), whole.size)
    figure.set_size_inches(whole.width / POINTS_PER_INCH, whole.height / POINTS_PER_INCH)
    axes.set_position((left, bottom, width, height))
    axes.set_label("")


def _wrapped(text: str, size: float, room: float) -> str:
    """Text broken into lines of at most so many points."""
    wrapped = []
    for paragraph in map(printable, text.split("\n")):
        lines = [paragraph]
        while (widest := max(text_width(line, size) for line in lines)) > _FILLED * room:
            if not (length := int(max(map(len, lines)) * _FILLED * room / widest)):
                break
            lines = textwrap.wrap(paragraph, length) or [""]
        wrapped += lines
    return "\n".join(wrapped)
