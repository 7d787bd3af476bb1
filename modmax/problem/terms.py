"""What each edge and each pair of nodes adds to a score, for any objective and any layers.

With layers, a modularity is (Σ m·Q + ω·K)/(Σ m + ω·C). The sums are over the layers, of which
each has the weight m and its own score Q, and K of the C couplings of weight ω are inside
communities. A score with no denominator is Σ Q + ω·K.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints, totals
from .floor import below_floor, weight_floor
from .layers import Edges, copy_count, coupling_count, each_layer, links
from .network import Network, Problem
from .null import NullTerm, Product
from .objectives import objective_of
from .objectives.formula import Expected, Formula


class Terms(NamedTuple):
    """score/unit = Σ weight over the links inside communities − Σ own over the nodes
    − Σ null over the pairs that share a community.

    The nodes are copies where layers are coupled, and the links are the edges and then any
    couplings that weigh anything. A weight below the problem's floor counts as that.
    """

    source: Ints
    target: Ints
    weight: Floats  # the magnitudes add up to between 1 and 2, but for those at the floor
    null: NullTerm
    own: Floats  # each node's null term with itself
    strength: Floats  # each node's share of those magnitudes
    unit: float

    @classmethod
    def of(cls, network: Network, problem: Problem) -> "Terms":
        """The terms of a problem's objective."""
        formula, size = objective_of(problem), copy_count(network, problem)
        floor, unit = weight_floor(network, problem), score_unit(network, problem)
        layers = list(each_layer(network, problem))
        shares, coupling = _shares_of_layers([edges for _, edges in layers], network, problem)
        weight, products = np.empty(len(network.weight)), []
        for number, ((at, edges), share) in enumerate(zip(layers, shares, strict=True)):
            weight[at] = scaled = _scaled(edges.weight, formula) * (share / unit)
            first = number * edges.size if problem.coupled else 0
            for each in formula.expected(edges._replace(weight=scaled), problem):
                products += _products(each, problem.resolution / unit, first)
        null = NullTerm.of(size, products)
        source, target = links(network, problem)
        felt = np.abs(weight)
        if floor is not None:
            raised = below_floor(network, floor)
            weight[raised], felt[raised] = floor / unit, 0
        coupled = np.full(len(source) - len(weight) if coupling else 0, coupling / unit)
        weight, felt = np.append(weight, coupled), np.append(felt, coupled)
        source, target = source[: len(weight)], target[: len(weight)]
        strength = (totals(source, felt, size) + totals(target, felt, size)) / 2
        own = null.own() / 2 if formula.is_modularity else np.zeros(size)
        return cls(source, target, weight, null, own, strength, unit)


def score_unit(network: Network, problem: Problem) -> float:
    """The score that solvers, multipliers and the tolerance count as 1.

    For a score in units of weight, it is the largest power of two that is at most the total
    absolute weight of the couplings and of the edges above the floor. So converting loses nothing.
    """
    if objective_of(problem).is_modularity:
        return 1.0
    kept = ~below_floor(network, weight_floor(network, problem))
    weights = np.abs(network.weight)[kept].tolist()
    _, exponent = math.frexp(math.fsum([*weights, problem.coupling * _arcs(network, problem)]))
    return math.ldexp(0.5, exponent)


def denominator(network: Network, problem: Problem, coupling: Fraction) -> Fraction:
    """Σ m + ω·C at some coupling, exactly, or 1 for a score that has no denominator."""
    if not (formula := objective_of(problem)).is_modularity:
        return Fraction(1)
    weight = np.array(network.weight)
    values, counts = np.unique(abs(weight[formula.denominator(weight, 1)]), return_counts=True)
    decimals = map(Fraction, map(repr, values.tolist()))
    total = sum(value * count for value, count in zip(decimals, counts.tolist(), strict=True))
    return total + coupling * _arcs(network, problem)


def community_scores(network: Network, problem: Problem, labels: Ints) -> Floats:
    """What each community adds to a partition's score, with the weights as they are."""
    terms, count = Terms.of(network, problem), int(labels.max()) + 1
    weight, raised = terms.weight.copy(), below_floor(network, weight_floor(network, problem))
    weight[np.flatnonzero(raised)] = np.array(network.weight)[raised] / terms.unit
    inside = weight * (labels[terms.source] == labels[terms.target])
    null = (terms.null.contract(labels).own() - totals(labels, terms.null.own())) / 2
    scores = totals(labels[terms.source], inside, count) - totals(labels, terms.own) - null
    return scores * terms.unit


def below_floor_inside(network: Network, problem: Problem, labels: Ints) -> float:
    """What a partition scores beyond the solvers' figure, by the weights below the floor in it."""
    if (floor := weight_floor(network, problem)) is None:
        return 0.0
    one, other = (labels[end[: len(network.weight)]] for end in links(network, problem))
    inside = np.array(network.weight)[below_floor(network, floor) & (one == other)]
    return math.fsum([*inside.tolist(), -floor * len(inside)])


def _arcs(network: Network, problem: Problem) -> int:
    """The couplings, each of which is two arcs in a directed network."""
    return coupling_count(network, problem) * (1 + problem.directed)


def _shares_of_layers(
    layers: list[Edges], network: Network, problem: Problem
) -> tuple[list[float], float]:
    """What the score of each layer counts for, and what a coupling inside a community adds."""
    formula, coupling = objective_of(problem), problem.coupling * problem.coupled
    if not (formula.is_modularity and problem.layers):
        return [1.0] * len(layers), coupling * (1 + problem.directed)
    counted = [abs(each.weight[formula.denominator(each.weight, 1)]) for each in layers]
    top = max(each.max(initial=0) for each in counted)  # divided out, so that no sum overflows
    masses = [float((each / top).sum()) for each in counted]
    coupling = coupling / top if _arcs(network, problem) else 0.0
    total = math.fsum(masses) + coupling * _arcs(network, problem)
    return [mass / total for mass in masses], coupling * (1 + problem.directed) / total


def _scaled(weight: Floats, formula: Formula) -> Floats:
    """What each edge adds to the score of its layer."""
    scaled = weight.copy()
    for sign in (1, -1) if formula.is_modularity else ():
        if (own := sign * weight > 0).any():
            counted = np.abs(weight[formula.denominator(weight, sign)])
            top = counted.max()  # divided out first, so that the sum cannot overflow
            scaled[own] = weight[own] / top / (counted / top).sum()
    return scaled


def _products(expected: Expected, resolution: float, first: int) -> list[Product]:
    """The factors of the null term for the two arcs of each pair."""
    sign, out, into, total = expected
    if not resolution:
        return []
    if out is into:
        return [Product(out, into / total * (2 * sign * resolution), first)]
    return [
        Product(out, into / total * (sign * resolution), first),
        Product(into, out / total * (sign * resolution), first),
    ]
