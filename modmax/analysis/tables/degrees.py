"""Weighted degrees."""

import numpy as np

from ...model.arrays import Floats, totals
from ...model.network import Network


def strengths(network: Network) -> Floats:
    """Each node's positive weight, in and out, relative to the heaviest edge. For ranking nodes."""
    source, target, weight = network.columns()
    positive, size = np.maximum(weight, 0) / abs(weight).max(), len(network.nodes)
    return totals(source, positive, size) + totals(target, positive, size)
