"""The network of the communities."""

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Ints, totals
from ...base.table import Table
from ...document.document import Document
from .weights import expected, layers


def link_table(document: Document) -> Table:
    """The weight between each two communities that an edge joins, and what the objective expects.

    In a directed problem each direction has its own row.
    """
    network, problem = document.network, document.problem
    membership = np.array(document.partitions[0].membership, np.int32)
    count = int(membership.max()) + 1

    def pair_numbers(source: Ints, target: Ints) -> NDArray[np.int64]:
        ends = np.array([membership[source], membership[target]], np.int64)
        one, other = ends if problem.directed else np.sort(ends, axis=0)
        return np.asarray(one * count + other)

    pairs = np.unique(pair_numbers(*network.columns()[:2]))
    one, other = (end.astype(np.int32) for end in np.divmod(pairs, count))
    between = one != other
    one, other = one[between], other[between]
    table: Table = {"source": one.tolist(), "target": other.tolist()}
    for layer in layers(network, problem):
        row = np.searchsorted(pairs, pair_numbers(layer.source, layer.target))
        table |= {
            f"{layer.prefix}weight": layer.stated(totals(row, layer.weight, len(pairs))[between]),
            f"{layer.prefix}expected": expected(network, problem, layer, membership, one, other),
        }
    return table | {"objective": [problem.objective] * len(one)}
