"""Choosing the pair on which a node is split."""

import numpy as np

from ..document.certificate import BY_SYMMETRY
from ..relaxation.dual import Fixed
from ..relaxation.relaxation import Relaxation
from .node import Node
from .settings import SearchSettings
from .twins import twins_of


def branches(
    relaxation: Relaxation, node: Node, step: float, settings: SearchSettings
) -> list[Fixed]:
    """The paths of a node's children, or none if no pair is free.

    The pair is the one whose y is most in doubt, weighted by the strengths of its ends. The child
    that parts it also parts one end from all twins of the other (orbital branching).
    """
    variables, scale = relaxation.variables, relaxation.scale
    if not variables.step.any():
        return []
    (one, other), y = variables.index.ends(), variables.mean
    doubt = np.minimum(y / settings.balance, (1 - y) / (1 - settings.balance))
    pick = np.argmax(np.maximum(doubt, 1e-12) * scale[one] * scale[other] * (variables.step > 0))
    u, v = sorted((int(one[pick]), int(other[pick])))

    def orbit(end: int, kept: int) -> Fixed:
        twins = twins_of(end, relaxation.instance, node.values, step)
        return tuple((twin, kept, BY_SYMMETRY) for twin in twins if twin != kept)

    images = max(orbit(u, v), orbit(v, u), key=len)
    return [(*node.fixed, (u, v, 0), *images), (*node.fixed, (u, v, 1))]
