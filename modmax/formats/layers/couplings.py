"""The couplings that a file lists. They are used if the problem can hold them, and else refused."""

import numpy as np

from ...base.arrays import Flags, Ints
from ..draft import Draft, Layers
from ..names import shown
from ..options import Posing, Reading

_REMOVE = "remove the edges between layers, and pass --coupling"


def listed_coupling(
    draft: Draft, layers: Layers, reading: Reading, posing: Posing, *, directed: bool
) -> float | None:
    """The one weight with which the edges between layers couple all that --layers couples."""
    source, target, weight = draft.columns()
    across = layers.of_source != layers.of_target
    if reading.unweighted:
        weight = np.sign(weight)
    listed = across & (weight != 0)
    if not listed.any():
        return _agreed(draft, 0.0, posing) if posing.layers != "shared" else posing.coupling
    value = float(weight[listed][0])
    if posing.layers == "shared":
        raise draft.error(
            "it lists couplings, and shared layers have none; remove the edges between layers, "
            "or pass --layers ordered or categorical"
        )
    low = np.minimum(layers.of_source, layers.of_target).astype(np.int64)
    high = np.maximum(layers.of_source, layers.of_target)
    for faulty, fault in (
        (source != target, f"joins two nodes in different layers, as no coupling does; {_REMOVE}"),
        (~np.isfinite(weight) | (weight < 0), f"has a weight that no coupling can; {_REMOVE}"),
        (weight != value, f"is a coupling of another weight than the first; {_REMOVE}"),
        (
            (high - low > 1) & (posing.layers == "ordered"),
            f"couples layers that are not consecutive; pass --layers categorical, or {_REMOVE}",
        ),
    ):
        if (faulty & listed).any():
            raise draft.error(fault, int((faulty & listed).argmax()))
    size, count = len(draft.names), len(layers.names)
    keys = ((low * count + high) * size + source)[listed]
    forward = (layers.of_source < layers.of_target)[listed]
    _require_all(draft, layers, np.unique(keys), posing)
    both = np.broadcast_to(draft.both_ways, listed.shape)[listed]
    forth, back = np.unique(keys[forward | both]), np.unique(keys[~forward | both])
    if directed and not np.array_equal(forth, back):
        raise draft.error(
            f"it couples layers in one direction only, and a coupling is an arc each way; {_REMOVE}"
        )
    if len(np.unique(2 * keys + forward)) < len(keys):
        raise draft.error(f"it lists a coupling more than once; {_REMOVE}")
    twice = len(keys) == 2 * len(np.unique(keys))
    if twice and not directed and not reading.unweighted and _all_mutual(draft, layers, ~across):
        value *= 2  # the two directions of every other edge are summed as well
    return _agreed(draft, value, posing)


def _require_all(draft: Draft, layers: Layers, keys: np.ndarray, posing: Posing) -> None:
    size, count = len(draft.names), len(layers.names)
    pairs = count - 1 if posing.layers == "ordered" else count * (count - 1) // 2
    if len(keys) == pairs * size:
        return
    node = int(np.bincount(keys % size, minlength=size).argmin())
    low, high = np.divmod(keys // size, count)
    is_ordered = len(keys) == (count - 1) * size and (high - low == 1).all()
    raise draft.error(
        f"it lists {len(keys):,} of the {pairs * size:,} couplings of {posing.layers} layers, and "
        f"{shown(draft.names[node])} lacks some; "
        + ("pass --layers ordered" if is_ordered else _REMOVE)
    )


def _all_mutual(draft: Draft, layers: Layers, within: Flags) -> bool:
    """Whether each edge within a layer is listed from both of its ends."""
    source, target, _ = draft.columns()
    size = len(draft.names)

    def arcs(tail: Ints, head: Ints) -> np.ndarray:
        return np.unique(((layers.of_source.astype(np.int64) * size + tail) * size + head)[within])

    return np.array_equal(arcs(source, target), arcs(target, source))


def _agreed(draft: Draft, value: float, posing: Posing) -> float:
    if posing.coupling not in (None, value):
        raise draft.error(
            f"it lists couplings of weight {value:g}, not {posing.coupling:g}; leave out "
            "--coupling, or remove the edges between layers"
        )
    draft.note(f"the edges between layers give a coupling of {value:g}")
    return value
