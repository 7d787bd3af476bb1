"""Choosing the pair on which a node is split."""

import numpy as np

from ..relaxation.dual import Fixed
from ..relaxation.relaxation import Relaxation
from .settings import SearchSettings


def branches(relaxation: Relaxation, fixed: Fixed, settings: SearchSettings) -> list[Fixed]:
    """The paths of a node's children, or none if no pair is free.

    The pair is the one whose y is most in doubt, weighted by the strengths of its ends.
    """
    variables, scale = relaxation.variables, relaxation.scale
    if not variables.step.any():
        return []
    (one, other), y = variables.index.ends(), variables.mean
    doubt = np.minimum(y / settings.balance, (1 - y) / (1 - settings.balance))
    pick = np.argmax(np.maximum(doubt, 1e-12) * scale[one] * scale[other] * (variables.step > 0))
    u, v = sorted((int(one[pick]), int(other[pick])))
    return [(*fixed, (u, v, side)) for side in (0, 1)]
