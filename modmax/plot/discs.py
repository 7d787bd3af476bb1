"""A large network as one disc for each community, with an area in proportion to its nodes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.patches import Circle, Patch, Wedge

from ..base.arrays import Flags, Floats, Ints
from ..base.errors import note
from ..base.figures import counted
from .canvas import Subject, legible, narrow, points_of, strongest, text_width
from .frame import frame, widen
from .keys import add_key, known_groups
from .layout import Links, place_discs
from .naming import Labeller
from .palette import GREY, GROUP_COLOURS, INK, colour, ink_on
from .routes import as_path, route
from .small_components import pack_below

_MOST_DISCS = 50  # the rest, which are the smallest, would be dust
_LINKS_PER_DISC = 2  # all of them would make a grey sheet
_MOST_BEND = 0.7
_LARGEST_UNIT = 80  # points to the radius of the largest disc
_SMALLEST_NUMBERED = 4  # a radius in points
_CLEARANCE = 4.5  # points between a disc and the middle of a line that passes it
_WIDEST = 3.5  # points: the heaviest link
_NAMED_DISCS = 10  # unless more or fewer names are asked for
_NAMES_PER_DISC = 5  # more would hide the discs
_NAME_SIZE = 6  # points


def paint(axes: Axes, subject: Subject, small: Flags) -> list[str]:
    """With known groups each disc is a pie of them, and else it has its community's colour.

    The communities that are marked as lying in small components get no disc of their own.
    """
    membership = subject.membership()
    sizes = np.bincount(membership).astype(np.int32)
    shown = np.flatnonzero(~small)[:_MOST_DISCS].astype(np.int32)
    largest = int(sizes[shown].max())
    radii = np.sqrt(sizes[shown] / largest)
    every_link = Links.between(subject.network, membership)
    links = every_link.among(shown)
    room = radii * 1.25 + 0.7 * radii.mean()  # for the links to pass between the discs
    centres = place_discs(links, room, np.random.default_rng(subject.seed))
    unit = frame(axes, centres, radii + 0.2, _LARGEST_UNIT)

    notes = [f"One disc for each community; the largest has {counted(largest, 'node')}."]
    drawn = _draw_links(axes, links, centres, radii + _CLEARANCE * _scale(axes) / unit)
    notes += _about_links(drawn, every_link.weight, subject.document.problem.signed)
    unit = points_of(axes)[0] / axes.viewLim.width  # less, if the links had to be given room
    labeller, names = Labeller(axes, centres, radii * unit), _names(subject, shown, narrow(axes))
    if subject.truth:
        _draw_pies(axes, centres, radii, shown, membership, subject.truth)
    for disc, community in enumerate(shown.tolist()):
        (x, y), radius = centres[disc], radii[disc] * unit
        fill = "none" if subject.truth else colour(community)
        axes.add_patch(Circle((x, y), radii[disc], facecolor=fill, edgecolor=INK, lw=0.4, zorder=2))
        ink = INK if subject.truth else ink_on(fill)
        listed = names.get(community, [])
        inside = bool(listed) and not subject.truth and _fit(listed, radius)
        if inside:
            y += _NAME_SIZE * len(listed) / 2 / unit
            below = y - 5 / unit
            axes.text(x, below, "\n".join(listed), size=_NAME_SIZE, c=ink, ha="center", va="top")
        elif listed:
            labeller.beside(disc, "\n".join(listed), _NAME_SIZE)
        if radius >= _SMALLEST_NUMBERED:
            style = {"color": ink, "weight": "bold", "ha": "center", "va": "center_baseline"}
            size = subject.readable(min(8, radius * (0.55 if subject.truth else 1)))
            axes.text(x, y, str(community), style, size=size)
    if names:
        notes.insert(1, "A name is that of a node of high degree in it.")

    rest = np.delete(sizes, shown)
    where = "in small components" if len(rest) == small.sum() else "too small to draw above"
    return notes + pack_below(axes, rest, unit / np.sqrt(largest), where)


def _draw_links(axes: Axes, links: Links, centres: Floats, reach: Floats) -> Floats:
    """Draw the heaviest links that can keep clear of third discs, and return their weights."""
    order = np.argsort(-links.weight, kind="stable")
    one, other, weight = links.one[order], links.other[order], links.weight[order]
    curves, clear = route(centres, reach, one, other, _MOST_BEND)
    possible = np.flatnonzero(clear)
    # A disc's own heaviest link is drawn however light it is, or the disc would seem cut off.
    _, first = np.unique(np.column_stack([one, other])[possible], return_index=True)
    drawn = np.union1d(possible[: _LINKS_PER_DISC * len(centres)], possible[first // 2])
    if len(drawn):
        lines = PathCollection(
            list(map(as_path, curves[drawn])),
            facecolors="none",
            edgecolors=GREY,
            linewidths=0.3 + (_WIDEST * _scale(axes) - 0.3) * weight[drawn] / weight[0],
            zorder=0,
        )
        axes.add_collection(lines, autolim=False)
        for path in lines.get_paths():
            widen(axes, path.get_extents().padded(0.05))
    return weight[drawn]


def _scale(axes: Axes) -> float:
    """By how much lines, and the room around them, shrink with the page."""
    return 0.55 if narrow(axes) else 1


def _about_links(drawn: Floats, every: Floats, signed: bool) -> list[str]:
    weight = "positive weight" if signed else "weight"
    if not len(every):
        return []
    if len(drawn) == len(every):
        return [f"A line is wider for more {weight} between two communities."]
    return [
        f"Lines show {len(drawn):,} of the {len(every):,} links between communities, "
        f"with {int(100 * drawn.sum() / every.sum())}% of their {weight}."
    ]


def _names(subject: Subject, shown: Ints, short: bool) -> dict[int, list[str]]:
    """The nodes to name at the disc of each community."""
    membership, asked = subject.membership(), subject.labels
    among = shown[: _NAMED_DISCS // (1 + short)] if asked is None else shown
    nodes = np.flatnonzero(np.isin(membership, among)).astype(np.int32)
    ranked = strongest(subject.network, nodes)[:asked]
    most = 1 if asked is None else _NAMES_PER_DISC
    names: dict[int, list[str]] = {}
    for node, community in zip(ranked.tolist(), membership[ranked].tolist(), strict=True):
        if len(listed := names.setdefault(community, [])) < most:
            name = legible(subject.network.nodes[node], short)
            # A bare number would read as the size of the community.
            listed.append(f"node {name}" if name.isdecimal() else name)
    if asked and (named := sum(map(len, names.values()))) < min(asked, len(membership)):
        note(f"a disc has room for {most} names, so {named:,} are shown; modmax-export has all")
    return names


def _fit(names: list[str], radius: float) -> bool:
    """Whether a disc has room for its number with names below it."""
    width = max(text_width(name, _NAME_SIZE) for name in names)
    return bool(np.hypot(width / 2, 4 + 0.6 * _NAME_SIZE * len(names)) < radius)


def _draw_pies(
    axes: Axes, centres: Floats, radii: Floats, shown: Ints, membership: Ints, truth: list[str]
) -> None:
    groups, names = known_groups(truth, len(GROUP_COLOURS))
    for community, (x, y), radius in zip(shown, centres, radii, strict=True):
        counts = np.bincount(groups[membership == community])
        angles = 90 + 360 * np.append(0, counts.cumsum()) / counts.sum()
        for group in np.flatnonzero(counts):
            start, end = angles[group : group + 2]
            axes.add_patch(Wedge((x, y), radius, start, end, facecolor=GROUP_COLOURS[group]))
        axes.add_patch(Circle((x, y), radius / 2, facecolor="white"))
    patches = [Patch(facecolor=fill) for fill in GROUP_COLOURS[: len(names)]]
    add_key(axes, patches, names, "Known group")
