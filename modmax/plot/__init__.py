"""Pictures of a document. Importing this module does not import matplotlib."""

import logging
import os
import re
from collections.abc import Hashable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Annotated, Any, Literal

from ..base.errors import InputError
from ..base.options import MAX_COUNT, At, Option, Seed
from ..document.document import Document
from ..report.sweep_summary import at_resolution

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Each kind is the module of that name in kinds/, and stands here with the options that it shows.
_OPTIONS_OF: dict[str, tuple[str, ...]] = {
    "network": ("truth", "labels", "positions", "at"),
    "matrix": ("labels", "at"),
    "roles": ("labels", "at"),
    "layers": ("labels", "at"),
    "sweep": ("at",),
    "cores": ("labels", "positions"),
    "significance": (),
    "confidence": ("labels", "positions"),
    "metric": ("labels",),
    "tree": (),
    "agreement": (),
}
KINDS: tuple[str, ...] = tuple(_OPTIONS_OF)

ImageFormat = Literal["svg", "png", "pdf"]

_PER_INCH = {"mm": 25.4, "cm": 2.54, "in": 1.0}
_NARROWEST, _WIDEST = 50, 600  # mm: the narrowest column of a journal, and a part of a poster


def figure(
    document: Document,
    *,
    kind: Annotated[
        str | None,
        Option(
            metavar="NAME",
            choices=KINDS,
            help="What to draw. By default the network, or its coupled layers.",
        ),
    ] = None,
    truth: list[str] | None = None,
    labels: Annotated[
        str | int | bool | None,
        Option(
            metavar="N",
            alone="all",
            help="Name the N nodes of highest degree, or all (also without N), or none. "
            "By default as many as stay legible.",
            python_help="How many nodes of highest degree to name, or 'all' or 'none'. "
            "By default as many as stay legible.",
        ),
    ] = None,
    positions: Annotated[
        str | os.PathLike[str] | Any,
        Option(
            metavar="FILE|X,Y",
            help="Draw the nodes where a table of name, x and y puts them, or two node attributes. "
            "FILE:X,Y picks the columns. FILE may also be a drawing, as Gephi or Pajek saves it.",
            python_help="Where to draw the nodes: a dict from node to (x, y), a frame, an array "
            "with a row for each node, the path of a table or a drawing, or two node "
            "attributes as 'x,y'.",
        ),
    ] = None,
    title: Annotated[
        str | None, Option(metavar="TEXT", help="The title, which may be empty.")
    ] = None,
    no_caption: Annotated[bool, Option(help="Leave out the caption.")] = False,
    width: Annotated[
        str | None,
        Option(
            metavar="LENGTH",
            help="The exact width of the picture, such as 89mm or 3.5in. "
            "Its text is then 5 points or more.",
            python_help="The exact width of the figure, such as '89mm' or '3.5in'. "
            "Its text is then 5 points or more.",
        ),
    ] = None,
    at: At = None,
    seed: Seed = 0,
    ax: "Axes | None" = None,
    nodes: Sequence[Hashable] = (),
    encoding: str | None = None,
) -> "Figure":
    """A picture, the same for the same arguments, in a new figure or in the axes `ax`.

    `truth` names the known group of each node. `positions` may be keyed by the caller's own
    `nodes`, or be a file in some `encoding`.
    """
    if kind is None:
        flows = document.problem.coupled and truth is None and positions is None
        kind = "layers" if flows else "network"
    if kind not in KINDS:
        raise InputError(f"--kind must be one of {', '.join(KINDS)}, not {kind!r}")
    shown = {"truth": truth, "labels": labels, "positions": positions, "at": at}
    for option, value in shown.items():
        if value is not None and option not in _OPTIONS_OF[kind]:
            able = ", ".join(other for other in KINDS if option in _OPTIONS_OF[other])
            raise InputError(f"--kind {kind} cannot show --{option}; these kinds do: {able}")
    if positions is not None and document.problem.coupled and kind != "network":
        raise InputError("with coupled layers, only --kind network shows --positions")
    named, inches = _how_many(labels), _inches(width)
    if at is not None:
        document = at_resolution(document, at)
    _require_matplotlib()
    from matplotlib.axes import Axes

    from .canvas import Subject
    from .page import Page
    from .positions import read_positions

    if ax is not None and not (isinstance(ax, Axes) and ax.name == "rectilinear"):
        raise InputError(f"`ax` takes one flat Axes of matplotlib, not {type(ax).__name__}")
    if ax is not None and width is not None:
        raise InputError("`ax` has a width already; leave out --width")
    if positions is not None:
        positions = read_positions(positions, document.network, nodes, encoding)
    subject = Subject(document, truth, named, positions, at, seed, bool(ax or width))
    page = Page(import_module(f".kinds.{kind}", __package__).paint, subject, title, not no_caption)
    return page.in_figure(inches) if ax is None else page.in_axes(ax)


def image(picture: "Figure", image_format: ImageFormat) -> bytes:
    """The file of a picture, with no date or random identifier in it."""
    from .page import render

    return render(picture, image_format)


def _how_many(labels: int | str | None) -> int | None:
    if labels is None:
        return None
    word = {"all": MAX_COUNT, "true": MAX_COUNT, "none": 0, "false": 0}.get(
        str(labels).lower(), labels
    )
    if not str(word).isdecimal() or len(str(word)) > 18:
        raise InputError(f"--labels takes all, none or a number of nodes, not {labels!r}")
    return int(word)


def _inches(width: object) -> float | None:
    """A length with its unit.

    >>> _inches("127 mm"), _inches("3.5in")
    (5.0, 3.5)
    """
    if width is None:
        return None
    if not (
        found := re.fullmatch(r"\s*([0-9]+\.?[0-9]*)\s*(mm|cm|in)(ch|ches)?\s*", str(width).lower())
    ):
        raise InputError(f"--width takes a length with its unit, as 89mm or 3.5in, not {width!r}")
    inches = float(found[1]) / _PER_INCH[found[2]]
    if not _NARROWEST <= round(inches * _PER_INCH["mm"], 6) <= _WIDEST:
        raise InputError(f"--width takes from {_NARROWEST}mm to {_WIDEST}mm, not {width!r}")
    return inches


def _require_matplotlib() -> None:
    # With a read-only home it turns to a temporary cache, and would say so on every run.
    log = logging.getLogger("matplotlib")
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        import_module("matplotlib.figure")
        import_module("matplotlib.style")
    except ImportError:
        raise InputError(
            "drawing needs matplotlib; install modmax with its 'plot' extra, as modmax[plot]"
        ) from None
    finally:
        log.setLevel(level)
