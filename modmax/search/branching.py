"""Choosing the pair on which a node is split."""

import numpy as np

from ..document.certificate import BY_SYMMETRY
from ..relaxation.dual import Fixed
from ..relaxation.relaxation import Relaxation
from .node import Node
from .settings import SearchSettings
from .twins import twins_of

_LEAST_DOUBT = 0.01  # of the most; less may be only the solver's error, next to a huge multiplier


def branches(
    relaxation: Relaxation, node: Node, step: float, settings: SearchSettings
) -> list[Fixed]:
    """The paths of a node's children, or none if no pair is free.

    The pair is the one whose y is most in doubt, weighted by the multipliers of the cuts at each
    end, which say how much of the bound rests there. The child that parts it also parts one end
    from all twins of the other (orbital branching).
    """
    variables, size = relaxation.variables, relaxation.instance.size
    if not (free := variables.step > 0).any():
        return []
    (one, other), y = variables.index.ends(), variables.mean
    doubt = np.minimum(y / settings.balance, (1 - y) / (1 - settings.balance)).clip(0)
    load = np.sum([cuts.loads(size) for cuts in relaxation.cut_set.cuts()], axis=0)
    eligible = free & (doubt >= _LEAST_DOUBT * doubt[free].max())
    pick = np.argmax(np.where(eligible, doubt * load[one] * load[other], -1))
    u, v = sorted((int(one[pick]), int(other[pick])))

    def orbit(end: int, kept: int) -> Fixed:
        twins = twins_of(end, relaxation.instance, node.values, step)
        return tuple((twin, kept, BY_SYMMETRY) for twin in twins if twin != kept)

    images = max(orbit(u, v), orbit(v, u), key=len)
    return [(*node.fixed, (u, v, 0), *images), (*node.fixed, (u, v, 1))]
