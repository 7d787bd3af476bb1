"""Pictures of a document. Each kind has a module of its name, and only those import matplotlib."""

import logging
from importlib import import_module
from typing import Literal

from ..model.document import Document
from ..model.errors import InputError

KINDS: tuple[str, ...] = ("network", "metric", "tree", "agreement")

ImageFormat = Literal["svg", "png", "pdf"]


def draw(
    document: Document,
    *,
    kind: str = "network",
    truth: list[str] | None = None,
    image_format: ImageFormat,
    seed: int = 0,
) -> bytes:
    """An image file, the same for the same arguments. `truth` names the group of each node."""
    if kind not in KINDS:
        raise InputError(f"--kind must be one of {', '.join(KINDS)}, not {kind!r}")
    if truth is not None and kind != "network":
        raise InputError(f"--kind {kind} cannot show --truth; only --kind network does")
    _require_matplotlib()
    from .canvas import Subject, render

    paint = import_module(f".{kind}", __package__).paint
    return render(paint, Subject(document, truth, seed), image_format)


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
