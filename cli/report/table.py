"""A table with a row for each input, and only the columns that some row fills."""

from collections.abc import Callable
from functools import partial

from modmax.base.figures import nearest, upward

from ..messages import printable
from .entry import ORDINARY, Entry
from .rows import tabulated

_WORDS = ("file", "status", "problem")  # the columns that are aligned on the left


def as_table(entries: list[Entry]) -> list[str]:
    """The heading, and then the rows."""
    names = {entry.score_name for entry in entries}
    called = names.pop() if len(names) == 1 else "score"
    return tabulated([_row(entry, called) for entry in entries], _WORDS)


def _row(entry: Entry, called: str) -> dict[str, str | None]:
    summary, truth = entry.summary, entry.truth
    evidence = "certified" if summary.certified else "uncertified"
    status = [
        entry.optimal,
        None if summary.upper_bound is None else evidence,
        summary.stopped,
    ]

    def shown(value: float | None, form: Callable[[float], str] = nearest) -> str | None:
        return None if value is None else form(value)

    return {
        "file": printable(entry.file),
        "nodes": str(summary.nodes),
        "edges": str(summary.edges),
        "layers": shown(summary.layers, str),
        "communities": shown(summary.communities, str),
        called: entry.score,
        "bound": entry.bound,
        "gap": entry.gap,
        "given": shown(summary.given_score),
        "two-way": shown(summary.two_way_bound, upward),
        "truth": shown(truth.truth_score if truth else None),
        "NMI": shown(truth.nmi if truth else None),
        "ARI": shown(truth.adjusted_rand if truth else None),
        "z": shown(summary.z, partial(nearest, places=2)),
        "p": shown(summary.p, partial(upward, places=4)),
        "status": ", ".join(filter(None, status)),
        "problem": None if entry.problem == ORDINARY else entry.problem,
    }
