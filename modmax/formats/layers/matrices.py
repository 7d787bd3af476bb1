"""Matrices as layers: a list of them, or an array of three dimensions."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.figures import counted
from ..draft import PASS_LAYERS, Draft
from ..options import Posing
from ..origin import Origin
from ..remedies import remedies
from ..tables.entries import from_array
from .stack import stacked


def from_stack(
    array: Any,
    posing: Posing,
    origin: Origin,
    first: int = 0,
    names: list[str] | None = None,
    *,
    axis: str | None = None,
) -> Draft:
    """An array of three dimensions. Nodes without names, and layers, count from `first`.

    `axis` is the value of --layer, which counts the axes from 1.
    """
    if axis not in (None, "1", "2", "3"):
        raise origin.error("in an array, --layer names the axis of the layers: 1, 2 or 3")
    across = int(axis) - 1 if axis else _axis_of_layers(array, posing, origin)
    matrices = np.moveaxis(array, across, 0)
    origin.check_layers(len(matrices), matrices.shape[1])
    labels = [str(first + index) for index in range(len(matrices))]
    return from_matrices(list(matrices), labels, posing, origin, first, names)


def from_matrices(
    matrices: Sequence[Any],
    labels: Sequence[str],
    posing: Posing,
    origin: Origin,
    first: int = 0,
    names: list[str] | None = None,
) -> Draft:
    """Dense or sparse matrices on the same nodes, with a label for each."""

    def read(index: int, posing: Posing, own: Origin) -> Draft:
        if not matrices[index].shape[0]:  # MATLAB's [], in a cell that was never filled
            return Draft(names=[], source=[], target=[])
        return from_array(matrices[index], posing, own, first=first, names=names)

    return from_each(read, labels, posing, origin)


def from_each(
    read: Callable[[int, Posing, Origin], Draft],
    labels: Sequence[str],
    posing: Posing,
    origin: Origin,
) -> Draft:
    """The matrices that `read` gives by their positions. If one is directed, all are."""
    if not posing.layers:
        if len(labels) == 1:
            return read(0, posing, origin)
        raise origin.error(f"it holds {counted(len(labels), 'layer')}{remedies(PASS_LAYERS)}")
    origin.check_layers(len(labels), 1)
    origins = [Origin(f"{origin.name}, layer {label!r}") for label in labels]
    drafts = [read(index, posing, own) for index, own in enumerate(origins)]
    if any(draft.directed for draft in drafts):
        drafts = [
            draft if draft.directed else read(index, replace(posing, directed=True), own)
            for index, (draft, own) in enumerate(zip(drafts, origins, strict=True))
        ]
    return stacked(drafts, labels, posing, origin, by_value=True)[0]


def _axis_of_layers(array: Any, posing: Posing, origin: Origin) -> int:
    """The axis whose slices are square. In a cube, the one whose slices look like networks."""
    if array.shape.count(1) == 1:
        return int(array.shape.index(1))
    shape = f"an array of {' by '.join(map(str, array.shape))}"
    if not posing.layers:
        raise origin.error(f"{shape} holds layers{remedies(PASS_LAYERS)}")
    axes = [axis for axis in range(3) if len(set(np.delete(array.shape, axis))) == 1]
    if not axes and not posing.bipartite:
        raise origin.error(
            f"{shape} has no square slices; if they have two sides, pass --bipartite, and the "
            "axis of the layers as --layer 1, 2 or 3"
        )
    if len(axes) > 1 and not posing.bipartite and array.dtype.kind in "biuf":
        for is_plausible in (_is_symmetric, _has_even_diagonal):
            axes = [axis for axis in axes if is_plausible(np.moveaxis(array, axis, 0))] or axes
        if len(axes) == 1:
            origin.note(f"took axis {axes[0] + 1} as the layers; --layer chooses another")
    if len(axes) != 1 or posing.bipartite:
        raise origin.error(f"any axis of {shape} may hold the layers; pass --layer 1, 2 or 3")
    return axes[0]


def _is_symmetric(matrices: Any) -> bool:
    return np.allclose(matrices, matrices.swapaxes(1, 2), atol=0, equal_nan=True)


def _has_even_diagonal(matrices: Any) -> bool:
    """Adjacency matrices have zeros all along it, and correlations ones."""
    return len(np.unique(matrices.diagonal(axis1=1, axis2=2))) == 1
