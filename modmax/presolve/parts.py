"""Splitting an instance into parts, across which no pair can gain."""

import numpy as np

from ..base.arrays import Flags, Floats, Ints
from ..base.labels import as_pairs, components, members
from ..problem.instance import Instance
from ..problem.objective import Objective

_MOST_ATTRACTING = 4000  # nodes whose pairs are all priced, in 0.2 s; more make up one part


def find_parts(instance: Instance, error: Floats, step: float, attracting: Ints) -> list[Ints]:
    """Sets of two or more nodes to solve apart: the components of the pairs that may gain.

    `error` bounds the rounding error of each node's costs, which are multiples of `step` unless it
    is 0. Null terms may attract the nodes `attracting`, as well as those that the objective names.
    Components that plainly stay whole make up one part, however many they are: those in which all
    pairs gain, and the light ones.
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
    label = np.where(size == 1, 0, np.where(easy, 1, 2 + np.cumsum(~easy))).astype(np.int32)
    return [part for part in members(label[component])[1:] if len(part)]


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
