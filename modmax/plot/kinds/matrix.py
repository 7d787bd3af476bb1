"""The weights as a matrix, with the nodes ordered by community."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, LogNorm, Normalize

from ...base.arrays import Floats, Ints, totals
from ...base.figures import counted
from ..blocks import add_scale, mark_communities, name_lines
from ..canvas import Subject, points_of, set_size, strongest

_MOST_CELLS = 400  # to a side; a smaller cell would not show in print
_LARGE_CELLS = 200  # to a side when nodes share cells, most of which then hold one edge or none
_FLATTEST = 1 / 3  # the ratio of the sides, beyond which the cells are no longer square
_NAMED_ROW = 6  # points: the rows of a flat matrix grow so high, to have room for their names
_SATURATED = 99  # the percentile at which shades end, so that a few outliers do not bleach the rest
_LOGARITHMIC = 20  # the ratio of the largest weight to the median from which shades go by ratios
# It starts well above white, so that the lightest edge differs from none.
_SHADES = ListedColormap(colormaps["Blues"](np.linspace(0.3, 1, 256)))


def paint(axes: Axes, subject: Subject) -> list[str]:
    """Within a community, nodes come by falling degree. In a large network they share cells."""
    document, network, membership = subject.document, subject.network, subject.membership()
    order = strongest(network, np.arange(len(membership), dtype=np.int32))
    rows = columns = order[np.argsort(membership[order], kind="stable")]
    if document.problem.bipartite:
        second = subject.second_side()[rows]
        rows, columns = rows[~second], rows[second]
    ratio = np.clip(len(rows) / len(columns), _FLATTEST, 1 / _FLATTEST)
    side = points_of(axes)[0]
    height = max(side * ratio, _NAMED_ROW * len(rows))
    set_size(axes, side * min(1, 1 / ratio), min(side, height))

    down, across = (_stride(len(lines)) for lines in (rows, columns))
    cells, heaviest = _cells(subject, rows, columns, down, across)
    quantity = "weight" if down == across == 1 else "weight in the cell"
    _show(axes, cells, heaviest, (len(cells) * down, cells.shape[1] * across), quantity)
    axes.set(xlim=(0, len(columns)), ylim=(len(rows), 0))
    mark_communities(axes, membership[rows], membership[columns])
    axes.set_xticks([])
    axes.xaxis.tick_top()

    notes = ["Nodes by community, and within it by falling degree."]
    if name_lines(axes, axes.yaxis, subject, network, rows):
        notes.append("Only some rows, of high degree, are named.")
    if document.problem.bipartite:
        if name_lines(axes, axes.xaxis, subject, network, columns):
            notes.append("Only some columns, of high degree, are named.")
        notes.append("Rows are the first side, and columns the second.")
    elif document.problem.directed:
        notes.append("An edge runs from its row to its column.")
    if max(down, across) > 1:
        notes.append(f"A cell sums {counted(down, 'row')} and {counted(across, 'column')}.")
    return notes + subject.about_layers()


def _stride(lines: int) -> int:
    return 1 if lines <= _MOST_CELLS else -(-lines // _LARGE_CELLS)


def _cells(
    subject: Subject, rows: Ints, columns: Ints, down: int, across: int
) -> tuple[Floats, float]:
    """The weight in each cell as a multiple of the heaviest edge's, and that weight."""
    source, target, weight = subject.network.columns()
    if not subject.document.problem.oriented:
        mirrored = source != target
        source, target = np.append(source, target[mirrored]), np.append(target, source[mirrored])
        weight = np.append(weight, weight[mirrored])
    row, column = np.zeros((2, len(subject.network.nodes)), np.int64)
    row[rows], column[columns] = np.arange(len(rows)) // down, np.arange(len(columns)) // across
    shape, heaviest = (row.max() + 1, column.max() + 1), float(abs(weight).max())
    cell = row[source] * shape[1] + column[target]
    return totals(cell, weight / heaviest, shape[0] * shape[1]).reshape(shape), heaviest


def _show(axes: Axes, cells: Floats, unit: float, span: tuple[int, int], quantity: str) -> None:
    """Shade the cells, and leave those without weight white."""
    if 1e-100 < unit < 1e100:
        cells = cells * unit
    else:  # matplotlib's scales would overflow
        quantity += f", in units of {unit:.3g}"
    present = abs(cells[cells != 0]) if cells.any() else np.ones(1)
    least, most = float(present.min()), float(present.max())
    top = float(np.percentile(present, _SATURATED, method="higher"))
    top = top if top > least else most
    if cells.min() < 0:
        shades, norm = colormaps["RdBu_r"], Normalize(-top, top)
    elif most > _LOGARITHMIC * np.median(present):
        shades, norm = _SHADES, LogNorm(max(least, top * 1e-6), top)
    else:
        shades, norm = _SHADES, Normalize(least, top) if least < top else Normalize(0, 2 * top)
    image = axes.imshow(
        np.ma.masked_equal(cells, 0),
        shades,
        norm,
        aspect="auto",
        extent=(0, span[1], span[0], 0),
        interpolation="none",
    )
    if least < most or cells.min() < 0:
        below, above = cells.min() < -top, cells.max() > top
        add_scale(axes, image, quantity, ("neither", "min", "max", "both")[below + 2 * int(above)])
