"""Moving edge lengths between the document's network and a reduced objective."""

import numpy as np

from ..base.arrays import Flags, Floats, Ints
from ..document.document import Document, Metric
from ..presolve.reduction import Reduction
from ..problem.layers import links
from ..problem.objective import Objective

_DIGITS = 6  # of a length in the document


def edge_numbers(objective: Objective, one: Ints, other: Ints) -> Ints:
    """The position in `objective.edges` of each pair, which must be an edge."""
    low, high, _ = objective.edges
    keys = low.astype(np.int64) * objective.size + high
    order = np.argsort(keys, kind="stable")
    wanted = np.minimum(one, other).astype(np.int64) * objective.size + np.maximum(one, other)
    return order[np.searchsorted(keys[order], wanted)].astype(np.int32)


def to_metric(document: Document, reduction: Reduction, lengths: Floats) -> Metric:
    """The document's metric, from a length for each edge of the reduced objective."""
    between, numbers = _edges_between_groups(document, reduction)
    one, other = (reduction.group[end] for end in links(document.network, document.problem))
    result = 1.0 * (one != other)  # a coupling that weighs nothing is no edge to the solvers
    result[between] = np.clip(lengths, 0, 1)[numbers]
    return Metric(np.round(result, _DIGITS).tolist())


def from_metric(document: Document, reduction: Reduction, metric: Metric) -> Floats:
    """A length for each edge of the reduced objective: the least of those that it stands for."""
    between, numbers = _edges_between_groups(document, reduction)
    lengths = np.ones(len(reduction.instance.objective.edges[0]))
    np.minimum.at(lengths, numbers, np.array(metric.lengths)[between])
    return lengths


def _edges_between_groups(document: Document, reduction: Reduction) -> tuple[Flags, Ints]:
    network, problem = document.network, document.problem
    one, other = (reduction.group[end] for end in links(network, problem))
    between = one != other
    between[len(network.weight) :] &= problem.coupling > 0
    return between, edge_numbers(reduction.instance.objective, one[between], other[between])
