"""The picture of the gap against time."""

import time
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from modmax.formats.load import load
from modmax.report.summary import summarise
from modmax.running.budget import Budget
from modmax.running.run import Progress, Run
from modmax.running.workers import Threads
from modmax.search.stage import solve

from .measure import network, short

_COLOURS = {  # Okabe and Ito's, which the colour-blind can tell apart
    "jazz.graph": "#009E73",
    "adjnoun.graph": "#E69F00",
    "celegans_metabolic.graph": "#0072B2",
    "email.graph": "#D55E00",
    "power.graph": "#CC79A7",
    "as-22july06.graph": "#000000",
}
_PROVED = 1e-9  # where a proof is drawn: below any gap that can stay open
_TARGET = Path(__file__).parents[2] / "docs" / "gap.svg"


def gaps() -> None:
    """The gap against time"""
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    for name, colour in _COLOURS.items():
        seconds, gap = zip(*_trace(network(name)), strict=True)
        axes.loglog(seconds, gap, color=colour, label=short(name), drawstyle="steps-post")
        if gap[-1] == _PROVED:
            axes.plot(seconds[-1], _PROVED, "o", color=colour, clip_on=False)
    axes.set(xlabel="seconds", ylabel="bound − modularity", ylim=(_PROVED, 1), xlim=(0.01, 70))
    powers = range(-7, 0, 2)
    axes.set_yticks(
        [_PROVED, *(10.0**power for power in powers)],
        ["proved", *(f"$10^{{{power}}}$" for power in powers)],
    )
    axes.minorticks_off()
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(frameon=False, loc="outside right center")
    with rc_context({"svg.hashsalt": "modmax", "svg.fonttype": "none"}):
        figure.savefig(_TARGET, metadata={"Date": None, "Creator": None})
    print(f"Wrote {_TARGET}.")


def _trace(path: Path) -> list[tuple[float, float]]:
    document, points = load(path), []

    def record(progress: Progress) -> None:
        gap = (progress.bound or 1) - (progress.score or 0)
        points.append((time.perf_counter() - began, max(gap, _PROVED)))

    with Threads() as threads:
        began = time.perf_counter()
        end = summarise(solve(document, Run(budget=Budget(60), workers=threads, report=record)))
    record(Progress("done", end.score, end.upper_bound))
    return points


SECTIONS = [gaps]
