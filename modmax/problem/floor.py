"""Weights so negative that they forbid a pair, as people write −1e12 for "never".

Where scores are in units of weight, one such edge would dwarf all that matters. So solvers raise
it to a floor. That can only raise scores, and so their bounds hold. No optimum has such an edge
inside even then, and so the optima stay the same.
"""

import math

import numpy as np
from msgspec.structs import replace

from ..base.arrays import Flags, Floats, totals
from ..base.errors import InputError
from .canonical import Canonical
from .constraints import Freedom, colour_groups, held_groups
from .layers import copy_count, copy_names, coupling_count, links, on_copies
from .network import Network, Problem
from .objectives import objective_of


def weight_floor(network: Network, problem: Problem) -> float | None:
    """The weight to which lower ones are raised, loops aside, if any are."""
    if objective_of(problem).is_modularity or not problem.signed:
        return None
    known: tuple[Problem | None, float | None] = network.derived.get("floor", (None, None))
    if known[0] != problem:  # the unit of scores rests on it, so the file's order must not matter
        known = network.derived["floor"] = problem, _floor(*Canonical.of(network, problem)[:2])
    return known[1]


def _floor(network: Network, problem: Problem) -> float | None:
    size, edges = copy_count(network, problem), len(network.weight)
    coupled = np.full(coupling_count(network, problem), problem.coupling * (1 + problem.directed))
    weight, (one, other) = np.append(network.weight, coupled), links(network, problem)
    weight, posed = np.where(one == other, 0, weight), on_copies(network, problem)
    group, gain = held_groups(size, posed), np.maximum(weight, 0)
    least = np.abs(weight[weight != 0]).min(initial=math.inf)
    free = Freedom.of(problem).splits
    if free:  # a group that holds such an edge does better alone
        needed = (totals(group[one], gain, size) + totals(group[other], gain, size)).max()
    else:  # any partition that holds none does better
        pairs_paid = size**2 * (len(network.layers) if problem.layers == "shared" else 1)
        needed = _spread(weight, max(math.fsum(gain) + problem.resolution * pairs_paid, least))
    if not max(needed, least) < -weight.min(initial=0):
        return None
    floor = -_round_above(max(needed, least))
    below = weight < floor
    if -math.fsum(weight[below]) <= math.fsum(np.abs(network.weight)[~below[:edges]]):
        return None  # they dwarf nothing
    if (group[one[below]] == group[other[below]]).any():
        return None
    if not free:
        pairs = list(zip(one[below].tolist(), other[below].tolist(), strict=True))
        try:
            colour_groups(copy_names(network, problem), replace(posed, apart=posed.apart + pairs))
        except InputError:
            return None
    return floor


def below_floor(network: Network, floor: float | None) -> Flags:
    """Whether each edge is raised."""
    if floor is None:
        return np.zeros(len(network.weight), np.bool_)
    source, target, weight = network.columns()
    return np.asarray((weight < floor) & (source != target))


def _spread(weight: Floats, rest: float) -> float:
    """`rest`, plus the negative weights up to the first that far outweighs all those together.

    `_round_above` can a little more than double it, and all other weights must lie below that.
    """
    losses = np.sort(-weight[weight < 0])
    before = rest + np.concatenate([[0], np.cumsum(losses)])
    return float(before[np.append(losses > 2.01 * before[:-1], True).argmax()])


def _round_above(value: float) -> float:
    """A larger number with one significant digit, which keeps the step between scores coarse."""
    digit, exponent = f"{value * 1.001:.17e}".split("e")
    return float(f"{int(digit[0]) + 1}e{exponent}")
