"""Checking cores. docs/certificate.md says why these steps prove them."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from ..document.certificate import Certificate
from ..document.cores import Cores
from ..document.document import Document
from ..problem.network import Problem
from .exact import Costs, ExactObjective
from .partitions import checked_labels, numbered_by_size, require_allowed, rounding
from .tree import proved_bound
from .whole import Indices, Interrupted, Pair, first_alike, groups_of, poll, require, within


class CoresFindings(NamedTuple):
    """What is true of the cores' own best partition, which need not be an optimum."""

    score: Fraction
    holds: list[bool]  # for each core: no partition splits it and comes within the margin of that
    room: Fraction  # by so much the worst witness lies within the margin
    tied: bool  # another partition has the same score
    unique: bool  # every other partition scores less
    first: bool  # the document's first partition is that one


def check_cores(
    document: Document, cores: Cores, objective: ExactObjective, interrupted: Interrupted
) -> CoresFindings:
    """Raises CheckError unless the witnesses, the bounds and `unique` are as stated."""
    best = checked_labels(document, cores.best, "the cores' best partition")
    score, network = objective.score(best), document.network
    require(
        score == Fraction(cores.score),
        "the cores' best partition does not have the score that it states",
    )
    linked = np.isin(np.arange(len(best)), network.source + network.target)
    least = score - Fraction(repr(float(cores.within)))

    def alike(labels: Indices) -> bool:
        return np.array_equal(first_alike(labels[linked]), first_alike(best[linked]))

    tied, agreed, room = False, best, score - least
    for number, witness in enumerate(cores.witnesses, 1):
        poll(interrupted)
        labels, name = best.copy(), f"witness {number}"
        labels[witness.nodes] = witness.communities
        require_allowed(document, labels, name)
        loss = score - objective.score(labels)
        require(score - loss >= least, f"{name} is not within the margin of the best partition")
        error = rounding(document.problem, objective, score - loss)
        require(
            loss >= 0 and abs(witness.loss - loss) <= error,
            f"{name} loses {float(loss)} against the best partition, not {witness.loss}",
        )
        room = min(room, score - loss - least)
        tied |= not loss and not alike(labels)
        agreed = first_alike(agreed * len(best) + labels)
    core = np.array(cores.membership, np.int64)
    require(
        numbered_by_size(core) and np.array_equal(first_alike(core), first_alike(agreed)),
        "the cores are not the groups on which the best partition and the witnesses agree",
    )
    require(cores.unique is not False or tied, "no witness shows that the optimum is not unique")

    _check_cycles(document, cores, objective, interrupted)
    if cores.unique:
        problem = _held_from(score, document.problem, cores)
        require(
            alike(groups_of(len(best), problem.together)),
            "the optimum is not proved unique: a partition that splits a community may be as good",
        )
        _check_joins(replace(document, problem=problem), cores, objective, linked, interrupted)
    group = groups_of(len(best), _held_from(least, document.problem, cores).together)
    holds = np.bincount(core, group != group[first_alike(core)]) == 0
    first = any(alike(np.array(each.membership)) for each in document.partitions[:1])
    return CoresFindings(score, holds.tolist(), room, tied, bool(cores.unique), first)


def _neighbours(cycles: list[list[int]]) -> list[Pair]:
    return [(cycle[i - 1], node) for cycle in cycles for i, node in enumerate(cycle)]


def _held_from(score: Fraction, problem: Problem, cores: Cores) -> Problem:
    """The problem with the cycles held that no partition splits if it scores so much or more."""
    together = list(problem.together)
    for bound in cores.bounds:
        if Fraction(bound.value) >= score:
            break
        together += _neighbours(bound.cycles)
    return replace(problem, together=together)


def _check_cycles(
    document: Document, cores: Cores, objective: ExactObjective, interrupted: Interrupted
) -> None:
    problem = document.problem
    for number, bound in enumerate(cores.bounds, 1):
        name, penalty = f"bound {number} of the cores", Fraction(bound.penalty)
        pairs = _neighbours(bound.cycles)
        require(
            pairs and all(u != v and u < objective.size for u, v in pairs) and penalty >= 0,
            f"{name} needs cycles of two or more nodes, and a penalty of 0 or more",
        )
        penalised = objective.with_penalty(pairs, penalty)
        with within(name):
            proved = _proved(document, problem, penalised, bound.certificate, interrupted)
        require(
            Fraction(bound.value) >= proved + (len(pairs) - 2) * penalty,
            f"{name} is lower than what its certificate proves",
        )
        problem = replace(problem, together=problem.together + pairs)


def _check_joins(
    held: Document,
    cores: Cores,
    objective: ExactObjective,
    linked: NDArray[np.bool_],
    interrupted: Interrupted,
) -> None:
    """A partition as good as the best must join no two of the groups that are held."""
    score, problem = Fraction(cores.score), held.problem
    bounded = {bound.pair: bound for bound in cores.join_bounds}
    for pair in doubtful_joins(objective, problem, linked, score, interrupted):
        doubt = f"the optimum is not proved unique: joining nodes {pair[0]} and {pair[1]}"
        require(pair in bounded, f"{doubt} may be as good")
        joined, bound = replace(problem, together=[*problem.together, pair]), bounded[pair]
        with within(doubt):
            proved = _proved(held, joined, objective, bound.certificate, interrupted)
        require(proved <= Fraction(bound.value) < score, f"{doubt} is not bounded below it")


def doubtful_joins(
    objective: ExactObjective,
    problem: Problem,
    linked: NDArray[np.bool_],
    score: Fraction,
    interrupted: Interrupted = lambda: False,
) -> Iterator[Pair]:
    """Pairs of groups with edges, one of which a partition must join to reach `score` by a join."""
    group = groups_of(objective.size, problem.together)
    if len(np.unique(group)) == problem.communities:
        return  # any join leaves too few communities
    costs, names = Costs(objective, group), np.unique(group[linked])
    apart = {(min(ends), max(ends)) for ends in group[np.array(problem.apart, int)].tolist()}
    ahead = objective.score(group) > score  # as where isolated nodes must join, and that costs
    for count, name in enumerate(names):
        poll(interrupted)
        for where, cost, _ in costs.by_scale(names[:count], np.full(count, name)):
            for other in names[where[(cost >= 0) | ahead]]:
                if (other, name) not in apart:
                    yield int(other), int(name)


def _proved(
    document: Document,
    problem: Problem,
    objective: ExactObjective,
    proof: Certificate,
    interrupted: Interrupted,
) -> Fraction:
    require(not proof.joins, "it has joins, which keep only one of the best partitions")
    return proved_bound(document.network, problem, proof, proof.leaves, interrupted, objective)
