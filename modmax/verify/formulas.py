"""The formula of each objective, layer by layer."""

import math
from dataclasses import dataclass
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import msgspec
import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from ..problem.network import Network, Problem
from .forms import Form
from .whole import BATCH, Indices, Interrupted, Pair, Wholes, poll, sums, times, whole_type

_DIGITS = 17  # no double needs more


class _Sign(NamedTuple):
    """A layer's edges of one sign."""

    weight: Wholes  # 0 for the other edges
    out: Wholes  # each node's strength
    into: Wholes
    total: int  # a magnitude, as the strengths are


@dataclass(frozen=True)
class Layer:
    """Edges between the network's nodes, with whole weights."""

    size: int
    source: Indices
    target: Indices
    weight: Wholes

    @cached_property
    def signs(self) -> dict[int, _Sign]:
        """Those that occur. They serve at every resolution."""
        signs, positive = {}, self.weight > 0
        for sign, edges in (1, positive), (-1, ~positive):
            if edges.any():
                weight = self.weight if edges.all() else np.where(edges, self.weight, 0)
                ends = self.source, self.target
                out, into = (sign * sums(end, weight, self.size) for end in ends)
                signs[sign] = _Sign(weight, out, into, out.sum())
        return signs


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


def whole_layers(
    network: Network, floor: float | None, interrupted: Interrupted = lambda: False
) -> tuple[list[Layer], Fraction]:
    """Each layer, and the factor that turns its weights into the decimals that they print as."""
    raised = np.where(_below(network, floor), floor or 0.0, network.weight)
    values, at = np.unique(raised, return_inverse=True)
    places = _DIGITS - Decimal(repr(float(abs(values).min()))).adjusted()
    shift = Context(prec=_DIGITS + 2, traps=[Inexact]).scaleb
    shifted = []
    for start in range(0, len(values), BATCH):
        text = msgspec.json.encode(values[start : start + BATCH].tolist())
        shifted += [int(shift(x, places)) for x in msgspec.json.decode(text, type=list[Decimal])]
        poll(interrupted)
    common = math.gcd(*shifted)
    whole = [number // common for number in shifted]
    weight: Wholes = np.array(whole, whole_type(max(-whole[0], whole[-1])))[at]
    source, target = np.array(network.source, np.int64), np.array(network.target, np.int64)
    edges = [np.arange(len(weight))]
    if network.layers:
        ends = np.bincount(network.layer, minlength=len(network.layers)).cumsum()
        edges = np.split(np.argsort(network.layer, kind="stable"), ends[:-1])
    layers = [Layer(len(network.nodes), source[e], target[e], weight[e]) for e in edges]
    return layers, common / Fraction(10) ** places


def forms_of(
    network: Network, problem: Problem, layers: list[Layer], factor: Fraction
) -> tuple[list[Form], Fraction]:
    """The summands of the score, and D = Σ m + ω·C. That is 1 under CPM or without layers."""
    rows, (earlier, later) = copies(network, problem), couplings(network, problem)
    coupling = problem.exact_coupling * (2 if problem.directed else 1)
    if problem.objective == "cpm":
        denominator, repeats = Fraction(1), len(layers) // len(rows)
        if repeats > 1:  # shared layers are one, in which a pair pays the resolution so many times
            columns = zip(*((x.source, x.target, x.weight) for x in layers), strict=True)
            layers = [Layer(len(network.nodes), *map(np.concatenate, columns))]
        out, into = _possible_edges(network, problem)
        null = repeats * problem.exact_resolution / (1 if problem.oriented else 2)
        terms = [[_Term(layer.weight, factor, out, into, null)] for layer in layers]
    else:
        masses = [factor * _divisor(layer, 1, problem) for layer in layers]
        denominator = sum(masses) + coupling * len(earlier) if problem.layers else Fraction(1)
        shares = [mass / denominator if problem.layers else Fraction(1) for mass in masses]
        terms = [_modularity(*each, problem) for each in zip(layers, shares, strict=True)]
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


def _divisor(layer: Layer, sign: int, problem: Problem) -> int:
    """What divides a layer's terms of one sign. For the positive ones it is the layer's m."""
    by_itself = sign > 0 and problem.objective == "rubinov-sporns"
    return sum(edges.total for each, edges in layer.signs.items() if each > 0 or not by_itself)


def _modularity(layer: Layer, share: Fraction, problem: Problem) -> list[_Term]:
    """One for each sign. The total of the negative edges is negative, so their null term gains."""
    terms = []
    for sign, (weight, out, into, total) in layer.signs.items():
        worth = share / _divisor(layer, sign, problem)
        null = worth * problem.exact_resolution / (sign * total)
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
