"""The objectives as formulas: what each edge and each pair of nodes adds to a score.

Solvers know an objective only through these terms. docs/objectives.md gives the formulas.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, totals
from .network import Network, Problem, score_unit, second_side


class Terms(NamedTuple):
    """score/unit = Σ weight over the edges inside communities − Σ own over the nodes
    − Σ left[u]·right[v] over the pairs u < v that share a community.

    Each column of `left` and `right` is one null term, and `left` is never negative.
    """

    weight: Floats  # of each of the network's edges; the magnitudes add up to between 1 and 2
    left: Floats
    right: Floats
    own: Floats  # each node's null term with itself
    strength: Floats  # each node's share of the magnitudes of `weight`
    unit: float

    @classmethod
    def of(cls, network: Network, problem: Problem) -> "Terms":
        """The terms of a problem's objective."""
        terms = (_potts if problem.objective == "cpm" else _modularity)(network, problem)
        if problem.resolution:
            return terms
        nothing = np.zeros((len(network.nodes), 1))  # kernels need one column
        return terms._replace(left=nothing, right=nothing)


def _modularity(network: Network, problem: Problem) -> Terms:
    """Positive and negative edges each have a null term that keeps their degrees.

    Modularity divides both by the absolute weight of all edges. Rubinov and Sporns divide the
    positive ones by their own weight. An undirected edge is two arcs, and so is a loop.
    """
    size = len(network.nodes)
    source, target, weight = network.columns()
    positive = np.flatnonzero(weight > 0)
    own_share = _shares(weight[positive]) if problem.objective == "rubinov-sporns" else None
    weight = _shares(weight)
    if own_share is not None:
        weight[positive] = own_share
    left, right, strength = [], [], np.zeros(size)
    for sign in (1, -1):
        layer = np.maximum(sign * weight, 0)
        if total := layer.sum():
            out, into = totals(source, layer, size), totals(target, layer, size)
            degree, scale = (out + into) / 2, sign * problem.resolution
            strength += degree
            if problem.oriented:
                left += [out, into]
                right += [into / total * scale, out / total * scale]
            else:
                left += [degree]
                right += [degree / total * (2 * scale)]
    lefts, rights = np.column_stack(left), np.column_stack(right)
    return Terms(weight, lefts, rights, (lefts * rights).sum(axis=1) / 2, strength, 1.0)


def _potts(network: Network, problem: Problem) -> Terms:
    """The constant Potts model: each edge that a pair could have costs the resolution."""
    size, unit = len(network.nodes), score_unit(network, problem)
    source, target, weight = network.columns()
    weight /= unit
    if problem.bipartite:
        second = second_side(network)
        left = np.column_stack([~second, second]).astype(np.float64)
        right = (1 - left) * (problem.resolution / unit)
    else:
        left = np.ones((size, 1))
        right = left * ((2 if problem.directed else 1) * problem.resolution / unit)
    strength = (totals(source, abs(weight), size) + totals(target, abs(weight), size)) / 2
    return Terms(weight, left, right, np.zeros(size), strength, unit)


def _shares(weight: Floats) -> Floats:
    """The weights over the sum of their magnitudes."""
    scaled = weight / np.abs(weight).max(initial=0)  # first, so that the sum cannot overflow
    return np.asarray(scaled / np.abs(scaled).sum())
