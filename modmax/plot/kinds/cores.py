"""The cores, the nodes that waver between them, and where those go."""

from collections import Counter
from fractions import Fraction
from string import ascii_lowercase

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...analysis.tables.cores import Move, moves
from ...base.arrays import Ints
from ...base.errors import InputError
from ...base.figures import counted, nearest
from ...base.labels import lowest_members, members
from ...document.document import Document
from ...problem.network import Problem
from ...report.cores_summary import CoresSummary, summarise_cores
from ...report.describe import describe_problem, score_name
from ...report.summary import Summary, summarise
from ..canvas import Subject, at_most, caption, set_height, some_names, write_below
from ..palette import GREY, INK, colour
from ..scene import MOST_NODES, Scene
from ..shapes import SHAPES
from ..small_components import in_small_components

_MOST_GROUPS = 60  # cores that a picture of the nodes has room to set apart
_MOST_BARS = 40  # as many rows as fit on a page
_MOST_LISTED = 12  # moves below the picture
_BAR, _LINE = 0.2, 11  # inches to a bar, and points to a line of the list
_AXIS_DEPTH = 26  # points that the scale takes below the bars
# The list's columns: their titles, their distances from the middle in points, and their alignment.
_COLUMNS = (
    ("", -175, "left"),
    ("community", -125, "right"),
    ("goes to", -88, "right"),
    ("at a cost of", -36, "right"),
    ("nodes moved", 20, "right"),
    ("wavering nodes", 36, "left"),
)


def paint(axes: Axes, subject: Subject) -> None:
    """Draw every node, or if there are too many, a bar for each community."""
    document = subject.document
    if (cores := summarise_cores(document)) is None:
        raise InputError("there are no cores to draw; modmax-cores adds them")
    summary, known = summarise(document), moves(cores)
    nodes = np.flatnonzero(~in_small_components(document.network, cores.best)[cores.best])
    if len(nodes) <= MOST_NODES and len(np.unique(cores.membership[nodes])) <= _MOST_GROUPS:
        depth, notes = 0.0, _draw_nodes(axes, subject, cores, known, nodes.astype(np.int32))
    else:
        depth, notes = _AXIS_DEPTH, _draw_bars(axes, cores, known)
    if not any(cores.wavers):
        notes.append("No node wavers." if summary.cores_proved else "No node is known to waver.")
    if known:
        depth = _list_moves(axes, document, cores, known[:_MOST_LISTED], depth)
        score = score_name(document.problem)
        notes.append(f"A cost is the least loss of {score} that was found for the move.")
        if len(known) > _MOST_LISTED:
            notes.append(f"The list has the {_MOST_LISTED} cheapest of {len(known):,}.")
    if not summary.optimal:
        notes.append("The splits rest on a best partition that is not proved optimal.")
    caption(axes, notes, depth)
    axes.set_title(_title(document, cores, summary))


def _draw_nodes(
    axes: Axes, subject: Subject, cores: CoresSummary, known: list[Move], nodes: Ints
) -> list[str]:
    scene, drawn = Scene(axes, subject, nodes, cores.membership), set(cores.membership[nodes])
    wavers = np.array(cores.wavers)[cores.membership]
    fills = ["white" if w else colour(home) for w, home in zip(wavers, cores.best, strict=True)]
    scene.draw_nodes(fills, [SHAPES[0]] * len(fills))
    letter = {
        m.core: letter for m, letter in zip(known, ascii_lowercase[:_MOST_LISTED], strict=False)
    }
    goes_to = {move.core: move.goes_to for move in known}
    for core, group in enumerate(members(cores.membership)):
        if core not in drawn:
            continue
        home, line = int(cores.best[group[0]]), "solid" if cores.proved[core] else "dashed"
        if cores.wavers[core]:
            scene.ring(group, colour(home), _colour_of(goes_to.get(core)))
            scene.shade(group, None, letter.get(core, ""), line if len(group) > 1 else None)
        else:
            scene.shade(group, home, str(home), line)
    alone = [core for core in letter if cores.sizes[core] == 1]  # a group's names would hide it
    listed = nodes[np.isin(cores.membership[nodes], alone)]
    notes = ["Solid: the largest core of each community."]
    if wavers[nodes].any():
        notes.append(
            "Hollow: nodes that waver, in the colour of their community on the left and "
            "of where they go on the right (black for a new community)."
        )
    notes.append("A core with a full outline is proved to hold.")
    if not all(cores.proved):
        notes.append("One with a dashed outline is a candidate, which may yet split.")
    if left_out := len(fills) - len(nodes):
        notes.append(f"Left out: {counted(left_out, 'node')} in small components.")
    return notes + scene.draw_edges(cores.best) + scene.name_nodes(fills, roomy=True, few=listed)


def _draw_bars(axes: Axes, cores: CoresSummary, known: list[Move]) -> list[str]:
    home = cores.best[lowest_members(cores.membership)]
    count, longest = int(home.max()) + 1, int(np.bincount(cores.best).max())
    rows, goes_to = min(count, _MOST_BARS), {move.core: move.goes_to for move in known}
    for row in range(rows):
        largest, *others = np.flatnonzero(home == row).tolist()
        hatch = None if cores.proved[largest] else "////"
        axes.barh(row, cores.sizes[largest], 0.7, color=colour(row), ec="white", lw=0, hatch=hatch)
        end = cores.sizes[largest] + longest / 50
        for place, size in Counter(
            goes_to.get(core) for core in others for _ in range(cores.sizes[core])
        ).most_common():
            axes.barh(row, size, 0.6, end, color="white", ec=_colour_of(place), lw=1.2)
            if size > longest / 30:
                text = "new" if place is None else str(place)
                axes.text(end + size / 2, row, text, size=6, ha="center", va="center_baseline")
            end += size
    axes.set(ylim=(rows - 0.4, -0.6), xlabel="nodes", ylabel="community")
    axes.set_yticks(range(rows))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right", "left"]].set_visible(False)
    set_height(axes, max(1, _BAR * rows))
    notes = ["Solid: the largest core of each community, proved to hold unless it is hatched."]
    if any(cores.wavers):
        notes.append("Hollow: the nodes that waver, by the community that they go to.")
    return notes + [f"These are the {rows} largest of {count:,} communities."] * (rows < count)


def _list_moves(
    axes: Axes, document: Document, cores: CoresSummary, listed: list[Move], depth: float
) -> float:
    """Write a table so far below the axes, and return how far down it reaches."""
    rows = [[title for title, _, _ in _COLUMNS]]
    for letter, move in zip(ascii_lowercase, listed, strict=False):
        names = [document.network.nodes[u] for u in np.flatnonzero(cores.membership == move.core)]
        goes_to = str(move.destination)
        cost = f"{move.cost:.3g}" if move.cost else "0 (a tie)"
        rows.append([letter, str(move.home), goes_to, cost, f"{move.moved:,}", some_names(names)])
    for number, row in enumerate(rows):
        for text, (title, x, side) in zip(row, _COLUMNS, strict=True):
            style = {"color": INK if number else GREY, "weight": "normal" if title else "bold"}
            write_below(axes, text, x, depth + (number + 1) * _LINE, ha=side, size=7, **style)
    return depth + (len(rows) + 0.7) * _LINE


def _colour_of(destination: int | None) -> str:
    return INK if destination is None else colour(destination)


def _title(document: Document, cores: CoresSummary, summary: Summary) -> str:
    assert document.cores is not None
    # A single node holds whatever happens, so it is left out of the count of what is proved.
    held = [proved for proved, size in zip(cores.proved, cores.sizes, strict=True) if size > 1]
    found = [counted(len(cores.sizes), "core")]
    if singles := len(cores.sizes) - len(held):
        found[0] += f" ({singles:,} of one node)"
    if summary.cores_proved:
        found.append("all proved")
    elif held:
        found.append(f"{sum(held):,} of {'the other ' * bool(singles)}{len(held):,} proved to hold")
    if summary.cores_gap is not None:
        found.append(f"gap {at_most(summary.cores_gap)}")
    score = f"{score_name(document.problem)} {nearest(float(Fraction(document.cores.score)))}"
    margin = f"within {cores.within:g} of {score}" if cores.within else f"at {score}"
    unique = {True: ", the unique optimum", False: ", which has a tie", None: ""}[summary.unique]
    problem = "" if document.problem == Problem() else f"\n{describe_problem(document.problem)}"
    return f"{', '.join(found)}\n{margin}{unique}{problem}"
