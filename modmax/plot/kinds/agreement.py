"""The nodes on which the kept partitions disagree, and where each partition puts them."""

from collections import defaultdict

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ...base.errors import InputError
from ...base.figures import nearest
from ...report.describe import score_name
from ..canvas import WIDTH, Subject, some_names
from ..matching import aligned
from ..palette import GREY, colour, ink_on

_MOST_PARTITIONS, _MOST_ROWS = 20, 36  # as many as fit on a page
_CELL = 0.32, 0.22  # inches wide and high


def paint(axes: Axes, subject: Subject) -> None:
    """A column for each partition, and a row for each set of nodes that move as one."""
    names, partitions = subject.document.network.nodes, subject.document.partitions
    if len(partitions) < 2:
        raise InputError(
            "agreement needs several partitions; give --keep to modmax-solve, "
            "modmax-round or modmax-cut"
        )
    shown = partitions[:_MOST_PARTITIONS]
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
    axes.set_yticks(range(len(rows)), [some_names(movers[homes]) for homes in rows])
    scores = [nearest(partition.score) for partition in shown]
    axes.set_xticks(range(len(shown)), scores, rotation=90)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.set_position((0, 0, _CELL[0] * len(shown) / WIDTH, _CELL[1] * max(1, len(rows)) / WIDTH))

    disputed, drawn = sum(map(len, movers.values())), sum(len(movers[homes]) for homes in rows)
    score = score_name(subject.document.problem)
    axes.set_xlabel(
        f"The {len(shown)} kept partitions, by {score}, differ on {disputed:,} of "
        f"{len(names):,} nodes{f' ({drawn:,} shown)' if drawn < disputed else ''}.\n"
        "A cell gives the community, and is faint where it agrees with the best.",
        labelpad=8,
    )


def _draw_cell(axes: Axes, column: int, row: int, community: int, *, faint: bool) -> None:
    fill, corner = colour(community), (column - 0.46, row - 0.44)
    axes.add_patch(Rectangle(corner, 0.92, 0.88, facecolor=fill, alpha=0.15 if faint else 1))
    ink = GREY if faint else ink_on(fill)
    axes.text(column, row, str(community), size=7, color=ink, ha="center", va="center_baseline")
