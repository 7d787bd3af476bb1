"""The cores, the nodes that waver between them, and where those go."""

from collections import Counter
from string import ascii_lowercase

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ...base.arrays import Ints
from ...base.errors import InputError
from ...base.figures import at_most, counted, nearest
from ...base.labels import lowest_members, members
from ...report.claims import Claims
from ...report.cores import CoreClaims, Move
from ...report.describe import score_name
from ...report.wording import cores_verdict, doubt, margin
from ..canvas import Subject, narrow, points_of, set_height, some_names, text_width, write_below
from ..keys import key_to_communities, key_to_sides
from ..palette import GREY, INK, colour
from ..scene import MOST_NODES, Scene
from ..shapes import SHAPES
from ..small_components import in_small_components
from ..titles import unusual

# On a narrow page there is room for half as many of each.
_MOST_GROUPS = 60  # cores that a picture of the nodes sets apart
_MOST_BARS = 40
_MOST_LISTED = 12  # moves below the picture
_BAR, _LINE = 0.17, 1.55  # inches to a bar, and sizes of the font to a line of the list
_AXIS_DEPTH = 26  # points that the scale takes below the bars
_MOST_WAYS = 2  # pairs of communities in a row of the list


def paint(axes: Axes, subject: Subject) -> list[str]:
    """Draw every node, or if there are too many, a bar for each community."""
    document, share = subject.document, 1 + narrow(axes)
    claims = Claims.of(document)
    if (cores := claims.cores) is None:
        raise InputError("there are no cores of the best partition to draw; modmax-cores adds them")
    joint = _by_partition(cores)
    listed = dict(zip(ascii_lowercase[: _MOST_LISTED // share], joint, strict=False))
    given, groups = subject.positions is not None, _groups(cores)
    left_out = in_small_components(subject.network, cores.best)[cores.best] & (not given)
    nodes = np.flatnonzero(~left_out).astype(np.int32)
    fits = len(nodes) * share <= MOST_NODES and len(set(groups[nodes])) * share <= _MOST_GROUPS
    if drawn := given or fits:
        scene = Scene(axes, subject, nodes, groups)
        notes = _draw_nodes(axes, scene, subject, cores, nodes, listed)
    else:
        notes = _draw_bars(axes, cores, _MOST_BARS // share)
    if not any(cores.wavers):
        notes.append("No node wavers." if cores.settled else "No node is known to waver.")
    if listed:
        rows = [
            [
                letter * (drawn and not left_out[_nodes_of(cores, made)].all()),
                *_row(subject, cores, made, share > 1),
            ]
            for letter, made in listed.items()
        ]
        _write_list(axes, rows, 0 if drawn else _AXIS_DEPTH)
        score = score_name(document.problem)
        notes.append(f"A cost is the least loss of {score} that was found for the move.")
        if len(joint) > len(listed):
            notes.append(f"The list has the {len(listed)} cheapest of {len(joint):,} moves.")
    if reason := doubt(claims):
        notes.append(f"{reason[0].upper()}{reason[1:]}.")
    axes.set_title(_title(claims, cores))
    return notes + subject.about_layers()


def _by_partition(cores: CoreClaims) -> list[list[Move]]:
    """The cores that one partition moves together, cheapest first."""
    joint: dict[int, list[Move]] = {}
    for move in cores.moves:
        joint.setdefault(move.witness, []).append(move)
    return list(joint.values())


def _groups(cores: CoreClaims) -> Ints:
    """The nodes that stand together: a core, or single nodes that go the same way."""
    group = np.arange(len(cores.sizes), dtype=np.int32)
    first: dict[tuple[int, int | None], int] = {}
    for move in cores.moves:
        if cores.sizes[move.core] == 1:
            group[move.core] = first.setdefault((move.home, move.goes_to), move.core)
    return group[cores.membership]


def _may_split(cores: CoreClaims, core: int) -> bool:
    return cores.sizes[core] > 1 and not cores.proved[core]


def _nodes_of(cores: CoreClaims, made: list[Move]) -> Ints:
    return np.flatnonzero(np.isin(cores.membership, [move.core for move in made])).astype(np.int32)


def _draw_nodes(
    axes: Axes,
    scene: Scene,
    subject: Subject,
    cores: CoreClaims,
    nodes: Ints,
    listed: dict[str, list[Move]],
) -> list[str]:
    wavers, second = np.array(cores.wavers)[cores.membership], subject.second_side()
    fills = ["white" if w else colour(home) for w, home in zip(wavers, cores.best, strict=True)]
    letters = {move.core: letter for letter, made in listed.items() for move in made}
    goes_to, drawn = {move.core: move.goes_to for move in cores.moves}, set(cores.membership[nodes])
    scene.draw_nodes(fills, [SHAPES[side] for side in second.astype(int)])
    for core, group in enumerate(members(cores.membership)):
        if core not in drawn:
            continue
        home, line = int(cores.best[group[0]]), "dashed" if _may_split(cores, core) else "solid"
        if not cores.wavers[core]:
            scene.shade(group, home, str(home), line)
            continue
        scene.ring(group, colour(home), _colour_of(goes_to.get(core)))
        if len(group) > 1 and scene.laid_out:
            scene.shade(group, None, letters.get(core, ""), line)
        elif core in letters:
            scene.mark(group[0], letters[core])
    notes = ["Solid: the largest core of each community."]
    if wavers[nodes].any():
        notes.append(
            "Hollow: nodes that waver, in the colour of their community on the left and "
            "of where they go on the right (black for a new community)."
        )
    if scene.laid_out:
        notes.append("A core with a full outline is proved to hold.")
    if cores.candidates:
        which = "One with a dashed outline" if scene.laid_out else "A core that is not proved"
        notes.append(f"{which} is a candidate, which may yet split.")
    if left_out := len(fills) - len(nodes):
        notes.append(f"Left out: {counted(left_out, 'node')} in small components.")
    # Where not all nodes can be named, the list names those that matter.
    notes += scene.draw_edges(cores.best) + scene.name_nodes(fills, roomy=True, few=nodes[:0])
    if not scene.laid_out:
        notes += key_to_communities(axes, int(cores.best.max()) + 1)
    if second.any():
        key_to_sides(axes, SHAPES)
    return notes


def _draw_bars(axes: Axes, cores: CoreClaims, most: int) -> list[str]:
    home = cores.best[lowest_members(cores.membership)]
    count, longest = int(home.max()) + 1, int(np.bincount(cores.best).max())
    rows, goes_to = min(count, most), {move.core: move.goes_to for move in cores.moves}
    for row in range(rows):
        largest, *others = np.flatnonzero(home == row).tolist()
        hatch = "////" if _may_split(cores, largest) else None
        axes.barh(row, cores.sizes[largest], 0.7, color=colour(row), ec="white", lw=0, hatch=hatch)
        end = cores.sizes[largest] + longest / 50
        for place, size in Counter(
            goes_to.get(core) for core in others for _ in range(cores.sizes[core])
        ).most_common():
            axes.barh(row, size, 0.65, end, color="white", ec=_colour_of(place), lw=0.9)
            text = "new" if place is None else str(place)
            if size / longest * points_of(axes)[0] > text_width(text, 6) + 5:
                axes.text(end + size / 2, row, text, size=6, ha="center", va="center_baseline")
            end += size
    axes.set(ylim=(rows - 0.4, -0.6), xlabel="nodes", ylabel="community")
    axes.set_yticks(range(rows))
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right", "left"]].set_visible(False)
    set_height(axes, max(1, _BAR * rows))
    notes = ["Solid: the largest core of each community, proved to hold unless it is hatched."]
    if any(cores.wavers):
        notes.append("Hollow: the nodes that waver, by the community that they go to.")
    return notes + [f"These are the {rows} largest of {count:,} communities."] * (rows < count)


def _row(subject: Subject, cores: CoreClaims, made: list[Move], short: bool) -> list[str]:
    """Between which communities one partition moves cores, its cost, and the nodes."""
    ways = list(dict.fromkeys(f"{move.home} → {move.destination}" for move in made))
    most = _MOST_WAYS // (1 + short)
    cost, names = made[0].cost, [subject.network.nodes[node] for node in _nodes_of(cores, made)]
    return [
        ", ".join(ways[:most] + ["…"] * (len(ways) > most)),
        f"{cost:.3g}" if cost else "0 (a tie)",
        f"{made[0].moved:,}",
        some_names(names, short),
    ]


def _write_list(axes: Axes, rows: list[list[str]], depth: float) -> None:
    """Write a table, centred so far below the axes."""
    size = 5.5 if narrow(axes) else 7
    rows = [["", "communities", "cost", "moved", "wavering nodes"], *rows]
    widths = [max(text_width(t, size) for t in column) + size for column in zip(*rows, strict=True)]
    starts = np.cumsum([0, *widths[:-1]]) - sum(widths) / 2
    for number, row in enumerate(rows):
        for column, text in enumerate(row):
            style = {"color": INK if number else GREY, "weight": "normal" if column else "bold"}
            down = depth + (number + 1) * _LINE * size
            write_below(axes, text, starts[column], down, size=size, **style)


def _colour_of(destination: int | None) -> str:
    return INK if destination is None else colour(destination)


def _title(claims: Claims, cores: CoreClaims) -> str:
    found = [counted(len(cores.sizes), "core"), cores_verdict(cores)]
    if singles := cores.sizes.count(1):
        found[0] += f" ({singles:,} of one node)"
    if cores.gap is not None:
        found.append(f"gap {at_most(cores.gap)}")
    problem = claims.document.problem
    best = f"{margin(cores)}, {score_name(problem)} {nearest(cores.score)}"
    unique = {True: ", the unique optimum", False: ", which has a tie", None: ""}[cores.unique]
    return f"{', '.join(found)}\n{best}{unique}{unusual(problem)}"
