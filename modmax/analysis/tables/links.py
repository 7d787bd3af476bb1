"""The network of the communities."""

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Ints, totals
from ...base.table import Table
from ...document.document import Document
from .weights import each_sign, expected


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

    signs = each_sign(network, problem)
    pairs = np.unique(np.concatenate([pair_numbers(each.source, each.target) for each in signs]))
    one, other = (end.astype(np.int32) for end in np.divmod(pairs, count))
    between = one != other
    one, other = one[between], other[between]
    table: Table = {"source": one.tolist(), "target": other.tolist()}
    for edges in signs:
        row = np.searchsorted(pairs, pair_numbers(edges.source, edges.target))
        table |= {
            f"{edges.prefix}weight": edges.stated(totals(row, edges.weight, len(pairs))[between]),
            f"{edges.prefix}expected": expected(document, edges, one, other),
        }
    return table | {"objective": [problem.objective] * len(one)}
