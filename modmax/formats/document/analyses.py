"""What a document's sweep and cores must satisfy beyond their types. The checker tests the rest."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, pairwise

import numpy as np

from ...base.labels import by_size
from ...document.cores import Cores
from ...document.document import Document
from ...document.sweep import Sweep
from ...problem.constraints import violation
from ...problem.layers import copy_count, copy_names, on_copies
from ...problem.network import Network, Problem
from ...problem.objective import Objective
from ...problem.posed import ill_posed
from ...problem.terms import below_floor_inside, denominator
from ..names import relayed

_SCORE_ERROR = 1e-9  # relative: a score is worked out again in doubles
_LARGEST = 10**200  # no score or resolution comes near this, and beyond it doubles soon end


def structure_faults(document: Document) -> Iterator[str]:
    """Lengths, indices and numbers that could not be worked with."""
    size, numbers = copy_count(document.network, document.problem), []
    memberships: dict[str, list[int]] = {}
    if sweep := document.sweep:
        if not sweep.pieces:
            yield "the sweep has no pieces"
        if sweep.over == "coupling" and not document.problem.coupled:
            yield "the sweep is over the coupling, but no layers are coupled"
        memberships |= {f"piece {i}": piece.membership for i, piece in enumerate(sweep.pieces, 1)}
        numbers += [x for p in sweep.pieces for x in (p.low, p.high, p.inside, p.null)]
        numbers += [x for bound in sweep.bounds for x in (bound.resolution, bound.value)]
    if cores := document.cores:
        memberships |= {"the cores": cores.membership, "the cores' best partition": cores.best}
        numbers += [cores.score, *(x for b in cores.bounds for x in (b.penalty, b.value))]
        numbers += [bound.value for bound in cores.join_bounds]
        yield from _index_faults(cores, size)
    for name, membership in memberships.items():
        if len(membership) != size or max(membership) >= size:
            yield f"{name} must give each of the {size} nodes a number below {size}"
    if any(abs(Fraction(number)) > _LARGEST for number in numbers):
        yield "a number in the sweep or the cores is too large"


def _index_faults(cores: Cores, size: int) -> Iterator[str]:
    for number, witness in enumerate(cores.witnesses, 1):
        nodes, communities = witness.nodes, witness.communities
        if not len(set(nodes)) == len(nodes) == len(communities):
            yield f"witness {number} must give one community to each node that it moves"
        if max(nodes + communities, default=0) >= size:
            yield f"witness {number} names a node or a community that does not exist"
    named = [cycle for bound in cores.bounds for cycle in bound.cycles]
    if max(chain(*named, *(bound.pair for bound in cores.join_bounds)), default=0) >= size:
        yield "a bound of the cores names a node that does not exist"


def claim_faults(document: Document) -> Iterator[str]:
    """Claims that are false on their face, in a document whose structure is sound."""
    if document.sweep:
        yield from _sweep_faults(document, document.sweep)
    if document.cores:
        yield from _cores_faults(document, document.cores)


def _sweep_faults(document: Document, sweep: Sweep) -> Iterator[str]:
    network, problem, over, (low, high) = document.network, document.problem, sweep.over, sweep.ends
    if low < 0 or any(piece.ends[0] >= piece.ends[1] for piece in sweep.pieces):
        yield f"the sweep's {over}s must rise from 0 or more"
    for number, (piece, following) in enumerate(pairwise(sweep.pieces), 1):
        point = piece.ends[1]
        if point != following.ends[0] or piece.score(point) != following.score(point):
            yield f"pieces {number} and {number + 1} of the sweep do not meet"
    for bound in sweep.bounds:
        point = Fraction(bound.resolution)
        if point < 0 or ill_posed(network, problem.at(point, over)):
            yield f"the sweep has a bound at the {over} {float(point):g}, which has no meaning"
        if any(piece.score(point) > Fraction(bound.value) for piece in sweep.pieces):
            yield f"the sweep's bound at {over} {float(point):g} lies below one of its pieces"
    if reason := ill_posed(network, problem.at(high, over)):
        yield reason
    pieces = {f"piece {number} of the sweep": each for number, each in enumerate(sweep.pieces, 1)}
    yield from partition_faults(document, {name: p.membership for name, p in pieces.items()})
    for end in low, high:
        divisor = denominator(network, problem, end) if over == "coupling" else 1
        stated = {name: (p.membership, p.score(end) / divisor) for name, p in pieces.items()}
        yield from _score_faults(network, problem.at(end, over), stated)


def _cores_faults(document: Document, cores: Cores) -> Iterator[str]:
    network, problem, best = document.network, document.problem, np.array(cores.best)
    name = "the cores' best partition"
    yield from partition_faults(document, {name: cores.best})
    yield from _score_faults(network, problem, {name: (cores.best, Fraction(cores.score))})
    core = np.array(cores.membership)
    if not np.array_equal(core, by_size(core * len(core) + best)):
        yield "the cores must lie within communities, and be numbered from 0 by decreasing size"
    if problem.constrained:
        names, held = copy_names(network, problem), on_copies(network, problem)
        for number, witness in enumerate(cores.witnesses, 1):
            if reason := violation(names, held, witness.applied_to(best)):
                yield f"witness {number} breaks a constraint: {relayed(reason)}"


def partition_faults(document: Document, memberships: dict[str, list[int]]) -> Iterator[str]:
    """Of some partitions by name, those that are not allowed or are numbered wrongly."""
    network, problem = document.network, document.problem
    names, held = copy_names(network, problem), on_copies(network, problem)
    for name, membership in memberships.items():
        labels = np.array(membership, np.int32)
        if reason := violation(names, held, labels):
            yield f"{name} breaks a constraint: {relayed(reason)}"
        if not np.array_equal(labels, by_size(labels)):
            yield f"{name} is not numbered from 0 by decreasing size"


def _score_faults(
    network: Network, problem: Problem, stated: dict[str, tuple[list[int], Fraction]]
) -> Iterator[str]:
    objective = Objective.of(network, problem)
    error = _SCORE_ERROR * (1 + objective.magnitude) * objective.unit
    for name, (membership, score) in stated.items():
        labels = np.array(membership, np.int32)
        found = objective.score(labels) * objective.unit
        if not math.isclose(
            found + below_floor_inside(network, problem, labels), score, abs_tol=error
        ):
            yield f"{name} does not have the score that it states"
