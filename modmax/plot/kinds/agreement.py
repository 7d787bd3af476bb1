"""The nodes on which the kept partitions disagree, and where each partition puts them."""

from collections import defaultdict

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ...base.errors import InputError
from ...base.figures import nearest
from ...report.describe import score_name
from ..canvas import Subject, narrow, page_width, points_of, set_size, some_names
from ..matching import aligned
from ..palette import GREY, colour, ink_on

_MOST_PARTITIONS, _MOST_ROWS = 20, 36  # as many as fit on a page
_WIDEST, _NARROWEST, _ROW = 23, 11, 14  # points to a cell


def paint(axes: Axes, subject: Subject) -> list[str]:
    """A column for each partition, and a row for each set of nodes that move as one."""
    names, partitions = subject.network.nodes, subject.document.partitions
    if len(partitions) < 2:
        raise InputError(
            "agreement needs several partitions; give --keep to modmax-solve, "
            "modmax-round or modmax-cut"
        )
    room, short = points_of(axes)[0], narrow(axes)
    shown = partitions[: min(_MOST_PARTITIONS, max(2, int(room / _NARROWEST)))]
    columns = [aligned(partition.membership, shown[0].membership) for partition in shown]
    movers: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for name, homes in zip(names, zip(*columns, strict=True), strict=True):
        if len(set(homes)) > 1:
            movers[homes].append(name)
    rows = sorted(sorted(movers, key=lambda homes: -len(movers[homes]))[:_MOST_ROWS])

    for row, homes in enumerate(rows):
        for column, home in enumerate(homes):
            _draw_cell(axes, column, row, home, faint=column > 0 and home == homes[0])
    axes.set(xlim=(-0.5, len(shown) - 0.5), ylim=(max(1, len(rows)) - 0.5, -0.5))
    axes.set_yticks(range(len(rows)), [some_names(movers[homes], short) for homes in rows])
    scores = [nearest(partition.score) for partition in shown]
    axes.set_xticks(range(len(shown)), scores, rotation=90)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    set_size(
        axes, min(room, _WIDEST * len(shown) * room / page_width(axes)), _ROW * max(1, len(rows))
    )

    disputed, drawn = sum(map(len, movers.values())), sum(len(movers[homes]) for homes in rows)
    which = "kept partitions" if shown == partitions else f"best of {len(partitions):,} partitions"
    return [
        f"The {len(shown)} {which}, by {score_name(subject.document.problem)}, differ on "
        f"{disputed:,} of {len(names):,} nodes{f' ({drawn:,} shown)' if drawn < disputed else ''}.",
        "A cell gives the community, and is faint where it agrees with the best.",
        *subject.about_layers() * subject.document.problem.coupled,
    ]


def _draw_cell(axes: Axes, column: int, row: int, community: int, *, faint: bool) -> None:
    fill, corner = colour(community), (column - 0.46, row - 0.44)
    axes.add_patch(Rectangle(corner, 0.92, 0.88, facecolor=fill, alpha=0.15 if faint else 1))
    ink = GREY if faint else ink_on(fill)
    axes.text(column, row, str(community), size=6.5, color=ink, ha="center", va="center_baseline")
