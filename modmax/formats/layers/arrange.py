"""From the layers that a reader found to those of the problem."""

from dataclasses import replace

from ...base.errors import InputError
from ..draft import PASS_LAYERS, Draft, Layers
from ..names import listed
from ..options import Posing, Reading
from .couplings import listed_coupling
from .order import in_order


def arranged(
    draft: Draft, reading: Reading, posing: Posing, *, directed: bool
) -> tuple[Draft, Posing]:
    """The draft with its layers in order and no edges between them, and the coupling it lists.

    Without --layers, the draft has no layers any more.
    """
    if not posing.layers:
        for flag, value in (("--layer", reading.layer), ("--window", reading.window)):
            if value is not None:
                raise InputError(f"{flag} applies only to a network in layers; {PASS_LAYERS}")
        if draft.layers:
            _allow_merging(draft, draft.layers)
        return replace(draft, layers=None), posing
    if draft.layers is None:
        raise draft.error(
            "--layers finds no layers here; name their column or edge attribute with --layer, or "
            "give one file for each"
        )
    layers = in_order(draft, draft.layers, posing.layers, reading.window)
    draft = replace(draft, layers=layers)
    if (within := layers.of_source == layers.of_target).all():
        return draft, posing
    coupling = listed_coupling(draft, layers, reading, posing, directed=directed)
    return draft.only(within), replace(posing, coupling=coupling)


def _allow_merging(draft: Draft, layers: Layers) -> None:
    names = list(filter(None, layers.names))
    if len(names) < 2:
        return
    if not layers.may_merge or (layers.of_source != layers.of_target).any():
        raise draft.error(f"it has the layers {listed(names)}; {PASS_LAYERS}")
    draft.note(f"merged the layers {listed(names)}; to keep them apart, {PASS_LAYERS}")
