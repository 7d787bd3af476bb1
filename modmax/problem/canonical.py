"""One order of nodes and edges for a problem, whatever the order of its file's lines.

Solvers break ties by position, and sums in floating point depend on the order of their terms. So
they work in this order, and give the same groups of names for any order of the file.
"""

from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from ..base.arrays import Ints
from ..base.labels import as_pairs
from .layers import copies_of
from .network import Network, Problem


class Canonical(NamedTuple):
    """A problem with its nodes in order of name, and its edges and pairs in order of their ends.

    Shorter names come first, so that numbers are in numerical order.
    """

    network: Network
    problem: Problem
    position: Ints  # here, of each node of the given network, or of each copy

    @classmethod
    def of(cls, network: Network, problem: Problem) -> "Canonical":
        """Put a problem in order. The network is for computing, not for a document."""
        names, size = network.nodes, len(network.nodes)
        order = np.array(sorted(range(size), key=names.__getitem__))
        order = order[np.argsort(np.fromiter(map(len, names), int, size)[order], kind="stable")]
        position = np.empty(size, np.int32)
        position[order] = np.arange(size)

        source, target, weight = network.columns()
        source, target = position[source], position[target]
        if not problem.oriented:
            source, target = np.minimum(source, target), np.maximum(source, target)
        layer = np.array(network.layer if network.layers else 0, np.int64)
        edges = np.argsort((layer * size + source) * size + target)

        def in_order(pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
            return sorted((u, v) for u, v in np.sort(position[as_pairs(pairs)]).tolist())

        # The columns stay arrays: making lists of them would take longer than all the rest.
        columns: Any = {"source": source[edges], "target": target[edges], "weight": weight[edges]}
        if network.layers:
            columns |= {"layers": network.layers, "layer": layer[edges]}
        nodes = np.array(names, object)[order].tolist()
        isolated = sorted(position[network.isolated_targets].tolist())
        return cls(
            Network(nodes, isolated_targets=isolated, **columns),
            replace(problem, together=in_order(problem.together), apart=in_order(problem.apart)),
            copies_of(position, network, problem).ravel(),
        )
