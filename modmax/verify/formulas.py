"""The formula of each objective, layer by layer."""

import math
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from typing import NamedTuple

import msgspec
import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from ..problem.network import Network, Problem
from .forms import Form
from .whole import Indices, Pair, Wholes, sums, times, total, whole_type

_DIGITS = 17  # no double needs more


class Layer(NamedTuple):
    """Edges between the network's nodes, with whole weights."""

    source: Indices
    target: Indices
    weight: Wholes


class _Term(NamedTuple):
    """An edge inside a community adds worth·weight, and an ordered pair −null·out_u·into_v."""

    weight: Wholes
    worth: Fraction
    out: Wholes
    into: Wholes
    null: Fraction


def copies(network: Network, problem: Problem) -> Indices:
    """A row for each coupled layer, with the copy of each node. Otherwise one row of the nodes."""
    layers = len(network.layers) if problem.coupled else 1
    return np.arange(layers * len(network.nodes)).reshape(layers, -1)


def couplings(network: Network, problem: Problem) -> tuple[Indices, Indices]:
    """The two copies of each coupling that weighs anything."""
    rows = copies(network, problem)[: None if problem.exact_coupling else 1]
    if problem.layers == "ordered":
        return rows[:-1].ravel(), rows[1:].ravel()
    earlier, later = np.triu_indices(len(rows), 1)
    return rows[earlier].ravel(), rows[later].ravel()


def on_copies(network: Network, problem: Problem, held: list[Pair]) -> Problem:
    """The problem with its pairs of nodes held in each layer, and some more pairs together."""
    firsts = copies(network, problem)[:, 0].tolist()
    together, apart = (
        [(first + u, first + v) for first in firsts for u, v in pairs]
        for pairs in (problem.together, problem.apart)
    )
    return replace(problem, together=together + held, apart=apart)


def _below(network: Network, floor: float | None) -> NDArray[np.bool_]:
    """Whether each edge is raised to the floor. Loops never are."""
    if floor is None:
        return np.zeros(len(network.weight), bool)
    return np.asarray(np.less(network.weight, floor) & np.not_equal(network.source, network.target))


def unit_of(network: Network, problem: Problem, floor: float | None) -> Fraction:
    """The score that multipliers count as 1."""
    if problem.objective != "cpm":
        return Fraction(1)
    arcs = len(couplings(network, problem)[0]) * (2 if problem.directed else 1)
    weights = np.abs(network.weight)[~_below(network, floor)].tolist()
    _, exponent = math.frexp(math.fsum([*weights, problem.coupling * arcs]))
    return Fraction(2) ** (exponent - 1)


def whole_layers(network: Network, floor: float | None) -> tuple[list[Layer], Fraction]:
    """Each layer, and the factor that turns its weights into the decimals that they print as."""
    raised = np.where(_below(network, floor), floor or 0.0, network.weight)
    values, at = np.unique(raised, return_inverse=True)
    decimals = msgspec.json.decode(msgspec.json.encode(values.tolist()), type=list[Decimal])
    places = _DIGITS - Decimal(repr(float(abs(values).min()))).adjusted()
    shift = Context(prec=_DIGITS + 2, traps=[Inexact]).scaleb
    shifted = [int(shift(decimal, places)) for decimal in decimals]
    common = math.gcd(*shifted)
    whole = [number // common for number in shifted]
    weight: Wholes = np.array(whole, whole_type(max(-whole[0], whole[-1])))[at]
    source, target = np.array(network.source, np.int64), np.array(network.target, np.int64)
    edges = [np.arange(len(weight))]
    if network.layers:
        ends = np.bincount(network.layer, minlength=len(network.layers)).cumsum()
        edges = np.split(np.argsort(network.layer, kind="stable"), ends[:-1])
    return [Layer(source[e], target[e], weight[e]) for e in edges], common / Fraction(10) ** places


def forms_of(
    network: Network, problem: Problem, layers: list[Layer], factor: Fraction
) -> tuple[list[Form], Fraction]:
    """The summands of the score, and D = Σ m + ω·C. That is 1 under CPM or without layers."""
    rows, (earlier, later) = copies(network, problem), couplings(network, problem)
    coupling = problem.exact_coupling * (2 if problem.directed else 1)
    if problem.objective == "cpm":
        denominator, repeats = Fraction(1), len(layers) // len(rows)
        if repeats > 1:  # shared layers are one, in which a pair pays the resolution so many times
            layers = [Layer(*map(np.concatenate, zip(*layers, strict=True)))]
        out, into = _possible_edges(network, problem)
        null = repeats * problem.exact_resolution / (1 if problem.oriented else 2)
        terms = [[_Term(layer.weight, factor, out, into, null)] for layer in layers]
    else:
        masses = [factor * _divisor(layer.weight, 1, problem) for layer in layers]
        denominator = sum(masses) + coupling * len(earlier) if problem.layers else Fraction(1)
        shares = [mass / denominator if problem.layers else Fraction(1) for mass in masses]
        size = len(network.nodes)
        terms = [_modularity(*each, size, problem) for each in zip(layers, shares, strict=True)]
    forms = [
        _form(layer, rows[number if problem.coupled else 0], terms[number], problem)
        for number, layer in enumerate(layers)
    ]
    if len(earlier):
        forms.append(Form.of_ties(earlier, later, coupling / denominator))
    return forms, denominator


def _form(layer: Layer, members: Indices, terms: list[_Term], problem: Problem) -> Form:
    scale = math.lcm(*(x.denominator for term in terms for x in (term.worth, term.null)))
    # No edge has a weight in two terms, so their sum does not overflow.
    weights = (times(term.weight, int(term.worth * scale)) for term in terms)
    weight = sum(weights, np.zeros_like(layer.source))
    nulls = [(term.out * int(term.null * scale), term.into) for term in terms if term.null]
    # Under CPM a node pays no null term with itself.
    own = sum(out @ into for out, into in nulls if problem.objective == "cpm")
    return Form(scale, members[layer.source], members[layer.target], weight, members, nulls, own)


def _divisor(weight: Wholes, sign: int, problem: Problem) -> int:
    """What divides a layer's terms of one sign. For the positive ones it is the layer's m."""
    by_itself = sign > 0 and problem.objective == "rubinov-sporns"
    return total(weight[weight > 0] if by_itself else abs(weight))


def _modularity(layer: Layer, share: Fraction, size: int, problem: Problem) -> list[_Term]:
    """One for each sign. The total of the negative edges is negative, so their null term gains."""
    terms = []
    for sign in (1, -1):
        if (edges := layer.weight > 0 if sign > 0 else layer.weight < 0).any():
            weight, worth = np.where(edges, layer.weight, 0), share
            worth /= _divisor(layer.weight, sign, problem)
            strength = abs(weight)
            out, into = (sums(end, strength, size) for end in (layer.source, layer.target))
            null = worth * problem.exact_resolution / (sign * out.sum())
            if not problem.oriented:  # half of an edge goes each way
                out, into, null = out + into, out + into, null / 4
            terms.append(_Term(weight, worth, out, into, null))
    return terms


def _possible_edges(network: Network, problem: Problem) -> tuple[Wholes, Wholes]:
    """out_u·into_v is 1 if there could be an arc from u to another node v, and else 0."""
    out = np.ones(len(network.nodes), object)
    if problem.bipartite:
        out[network.target] = out[network.isolated_targets] = 0
    return out, 1 - out if problem.bipartite else out
