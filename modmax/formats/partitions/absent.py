"""Other tools leave a node out of the layers in which it has no edges. Here it is in all."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import TypeVar

import numpy as np

from ...base.arrays import Flags
from ...base.figures import counted
from ...document.document import Document
from ...problem.network import Network
from ..names import shown
from ..origin import Origin

_Label = TypeVar("_Label", bound=Hashable)


def without_edges(network: Network) -> Flags:
    """Whether each copy of a node has no edges in its layer."""
    absent = np.ones((len(network.layers), len(network.nodes)), np.bool_)
    absent[network.layer, network.source] = absent[network.layer, network.target] = False
    return absent.ravel()


def filled(labels: Sequence[_Label | None], document: Document, origin: Origin) -> list[_Label]:
    """A label for each copy. One without edges that has none gets that which cuts fewest couplings.

    In ordered layers that is the last label of the node, and else its most common one.
    """
    network, ordered = document.network, document.problem.layers == "ordered"
    size, absent, courses = len(network.nodes), without_edges(network), []
    for node in range(size):
        course = labels[node::size]
        known = [label for label in course if label is not None]
        own: list[_Label] = []
        usual = known[:1] if ordered else [label for label, _ in Counter(known).most_common(1)]
        for layer, label in enumerate(course):
            if label is None and not (known and absent[layer * size + node]):
                raise origin.error(
                    f"the node {shown(network.nodes[node])} has no community in the layer "
                    + shown(network.layers[layer])
                )
            own.append(label if label is not None else own[-1] if ordered and own else usual[0])
        courses.append(own)
    if gaps := sum(label is None for label in labels):
        taken = "stays in its last community" if ordered else "is put in its most common one"
        origin.note(
            f"in {counted(gaps, 'case')} a node has no community in a layer where it has no "
            f"edges, and {taken}"
        )
    return [label for layer in zip(*courses, strict=True) for label in layer]
