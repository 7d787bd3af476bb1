"""What it costs to move each node alone."""

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ...problem.instance import Instance


def single_moves(instance: Instance, labels: Ints) -> tuple[Ints, Floats]:
    """Each node's best other community, of its neighbours' and a new one, and the loss.

    Communities are numbered without gaps. A node that has nowhere to go loses ∞.
    """
    objective, size, sizes = instance.penalised, instance.size, np.bincount(labels)
    count, shared = len(sizes), sizes[labels] > 1
    keys = objective.tail.astype(np.int64) * count + labels[objective.neighbour]
    keys, which = np.unique(keys, return_inverse=True)
    (node, community), link = np.divmod(keys, count), totals(which, objective.weight, len(keys))
    own = community == labels[node]
    hold = totals(node[own], link[own], size)
    hold -= objective.null.towards(labels, np.arange(size), labels) - objective.null.own()

    may_leave, may_enter = shared | (count > instance.fewest), ~own
    may_found = shared & (count < instance.most)
    if limits := instance.sizes:
        loads = limits.loads(labels)
        may_leave &= ~shared | (loads[labels] - limits.of >= limits.least)
        may_enter &= loads[community] + limits.of[node] <= limits.largest
        may_found &= limits.of >= limits.least
    node, community, link = node[may_enter], community[may_enter], link[may_enter]
    pull = link - objective.null.towards(labels, node, community)
    best = np.where(may_found, 0.0, -np.inf)
    np.maximum.at(best, node, pull)
    target, chosen = np.full(size, count, np.int32), pull == best[node]
    target[node[chosen]] = community[chosen]
    return target, np.where(may_leave, hold - best, np.inf)
