"""Splitting an instance into parts, across which no pair can gain."""

import numpy as np

from ..base.arrays import Flags, Floats, Ints, Positions
from ..base.labels import as_pairs, components, members
from ..problem.instance import Instance
from ..problem.objective import Objective

_MOST_ATTRACTING = 4000  # nodes whose pairs are all priced, in 0.2 s; more make up one part
_MANY_PARTS = 250  # each takes a millisecond to set up, in which no signal is answered
_EASY_NODES = 2000  # in one bundle of easy components, whose relaxation is then still quick


def find_parts(instance: Instance, error: Floats, step: float, attracting: Ints) -> list[Ints]:
    """Sets of two or more nodes to solve apart: the components of the pairs that may gain.

    `error` bounds the rounding error of each node's costs, which are multiples of `step` unless it
    is 0. Null terms may attract the nodes `attracting`, as well as those that the objective names.
    Components that plainly stay whole share parts: those in which all pairs gain, and the light
    ones. So do the smallest of the others, where they are very many.
    """
    objective = instance.objective
    if not instance.freedom.splits:
        return [np.arange(objective.size, dtype=np.int32)]
    one, other, weight = objective.edges
    cost = weight - objective.null.between(one, other)
    gains = cost + np.minimum(error[one], error[other]) > step
    attracting = np.append(attracting, objective.null.attracting)
    nodes = np.flatnonzero(np.bincount(attracting)).astype(np.int32)
    attracted = _attracted(objective, nodes, error, step)
    ends = np.concatenate([[one[gains], other[gains]], attracted], axis=1)
    component = components(objective.size, *ends)

    size = np.bincount(component)
    easy = np.bincount(component[one[gains]], minlength=len(size)) == size * (size - 1) // 2
    easy |= _light(objective, component, nodes)
    easy[component[instance.apart]] = False
    if instance.sizes:
        easy &= instance.sizes.loads(component) <= instance.sizes.largest
    size[size == 1] = 0
    small = ~easy & (size <= np.sort(size * ~easy)[-2 * _MANY_PARTS :][0])
    small &= np.count_nonzero(size * ~easy) > 2 * _MANY_PARTS
    label = np.select(
        [size == 0, easy, small],
        [0, 1 + _bundles(size * easy, _EASY_NODES), 1 + _MANY_PARTS + _bundles(size * small, 1)],
        1 + 2 * _MANY_PARTS + np.cumsum(~easy),
    )
    used, label = np.unique(label, return_inverse=True)
    return members(label[component].astype(np.int32))[int(used[0] == 0) :]


def _bundles(size: Positions, nodes: int) -> Positions:
    """Number runs of components that hold about so many nodes, or more if that makes too many."""
    return np.asarray((np.cumsum(size) - size) // max(nodes, 1 + size.sum() // _MANY_PARTS))


def _light(objective: Objective, component: Ints, attracting: Ints) -> Flags:
    """Whether each component's null terms are so small that cutting any edge loses."""
    one, other, weight = objective.edges
    merged, inside = objective.contract(component), component[one] == component[other]
    lightest = np.full(merged.size, np.inf)
    np.minimum.at(lightest, component[one[inside]], weight[inside])
    light: Flags = (merged.null.of_sign(1).own() + merged.null.of_sign(-1).own()) / 4 < lightest
    light[component[np.concatenate([attracting, one[~inside], other[~inside]])]] = False
    return light


def _attracted(objective: Objective, nodes: Ints, error: Floats, step: float) -> Ints:
    """Two rows of nodes, whose columns connect all pairs that may gain by their null term."""
    if not 1 < len(nodes) <= _MOST_ATTRACTING:
        return np.array([nodes[:-1], nodes[1:]])
    among, error = objective.restrict(nodes), error[nodes]
    unreached, pairs = np.ones(len(nodes), bool), []
    waiting: list[int] = []
    while unreached.any():
        u = waiting.pop() if waiting else int(unreached.argmax())
        unreached[u], cost = False, among.costs_of(u)
        reached = np.flatnonzero(unreached & (cost + error[u] > step)).tolist()
        unreached[reached] = False
        waiting += reached
        pairs += [(u, v) for v in reached]
    return nodes.take(as_pairs(pairs).T)
