"""Pictures of a document. Importing this module does not import matplotlib."""

import logging
from importlib import import_module
from typing import TYPE_CHECKING, Annotated, Literal

from ..base.errors import InputError
from ..base.options import At, Option, Seed
from ..document.document import Document
from ..report.sweep_summary import at_resolution

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each kind is the module of that name in kinds/, and stands here with the options that it shows.
_OPTIONS_OF: dict[str, tuple[str, ...]] = {
    "network": ("truth", "labels", "at"),
    "matrix": ("labels", "at"),
    "sweep": ("at",),
    "cores": ("labels",),
    "metric": ("labels",),
    "tree": (),
    "agreement": (),
}
KINDS: tuple[str, ...] = tuple(_OPTIONS_OF)

ImageFormat = Literal["svg", "png", "pdf"]


def figure(
    document: Document,
    *,
    kind: Annotated[str, Option(choices=KINDS, help="What to draw.")] = "network",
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
    at: At = None,
    seed: Seed = 0,
) -> "Figure":
    """A picture, the same for the same arguments. `truth` names the known group of each node."""
    if kind not in KINDS:
        raise InputError(f"--kind must be one of {', '.join(KINDS)}, not {kind!r}")
    for option, value in {"truth": truth, "labels": labels, "at": at}.items():
        if value is not None and option not in _OPTIONS_OF[kind]:
            able = ", ".join(other for other in KINDS if option in _OPTIONS_OF[other])
            raise InputError(f"--kind {kind} cannot show --{option}; these kinds do: {able}")
    named = _how_many(labels, len(document.network.nodes))
    if at is not None:
        document = at_resolution(document, at)
    _require_matplotlib()
    from .canvas import Subject, compose

    paint = import_module(f".kinds.{kind}", __package__).paint
    return compose(paint, Subject(document, truth, named, at, seed))


def image(picture: "Figure", image_format: ImageFormat) -> bytes:
    """The file of a picture, with no date or random identifier in it."""
    from .canvas import render

    return render(picture, image_format)


def _how_many(labels: int | str | None, nodes: int) -> int | None:
    if labels is None:
        return None
    word = {"all": nodes, "true": nodes, "none": 0, "false": 0}.get(str(labels).lower(), labels)
    if not str(word).isdecimal() or len(str(word)) > 18:
        raise InputError(f"--labels takes all, none or a number of nodes, not {labels!r}")
    return min(int(word), nodes)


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
