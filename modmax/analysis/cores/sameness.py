"""Which differences between two optima count.

A pair counts if both nodes have an edge in one layer, or if they are coupled copies that both
have an edge. So it does not count where an isolated node goes, nor whether communities in distant
layers bear one number.
"""

import numpy as np

from ...base.arrays import Ints, distinct
from ...base.labels import components
from ...problem.layers import copy_count, couplings, links
from ...problem.network import Network, Problem


class Sameness:
    """Reduces partitions to what counts in them."""

    def __init__(self, network: Network, problem: Problem) -> None:
        edges = len(network.weight)
        ends = np.array([end[:edges] for end in links(network, problem)], np.int64)
        layer = np.array(network.layer, np.int64) if network.layers else 0
        present = distinct((layer << 32 | ends).ravel())
        self._node, self._layer = (present & 0xFFFFFFFF).astype(np.int32), present >> 32
        one, other = couplings(network, problem)
        linked = np.bincount(self._node, minlength=copy_count(network, problem)) > 0
        counts = linked[one] & linked[other] & (problem.coupling > 0)
        self._coupled = one[counts], other[counts]

    def pieces(self, labels: Ints) -> Ints:
        """The sets that the pairs which count connect within communities, by first node."""
        cell = self._layer << 32 | labels[self._node]
        _, first, which = np.unique(cell, return_index=True, return_inverse=True)
        one, other = self._coupled
        inside = labels[one] == labels[other]
        one, other = one[inside], other[inside]
        leaders = self._node[first][which]
        return components(len(labels), np.append(self._node, one), np.append(leaders, other))
