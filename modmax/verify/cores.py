"""Checking cores. docs/certificate.md says why these steps prove them."""

from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from ..document.certificate import Certificate
from ..document.cores import Cores
from ..document.document import Document
from .exact import ExactObjective
from .formulas import on_copies
from .partitions import checked_labels, numbered_by_size, require_allowed, rounding
from .tree import proved_bound
from .unique import Counting, doubtful_joins
from .whole import Indices, Interrupted, Pair, first_alike, groups_of, poll, require, within


class CoresFindings(NamedTuple):
    """What is true of the cores' own best partition, which need not be an optimum."""

    score: Fraction
    within: Fraction
    holds: list[bool]  # for each core: no partition splits it and comes within the margin of that
    losses: list[Fraction]  # of the witnesses
    tied: bool  # another partition has the same score
    unique: bool  # every partition that differs from it scores less
    step: Fraction  # one that does not differ scores a multiple of this more
    first: bool  # the document's first partition does not differ from it

    def ceiling(self, proved: Fraction | None) -> Fraction | None:
        """A bound on all partitions, given one that is proved."""
        reached = not self.step or (proved is not None and proved < self.score + self.step)
        return self.score if self.unique and reached else proved


def check_cores(
    document: Document, cores: Cores, objective: ExactObjective, interrupted: Interrupted
) -> CoresFindings:
    """Raises CheckError unless the witnesses, the bounds and `unique` are as stated."""
    best = checked_labels(document, cores.best, "the cores' best partition")
    score, counting = objective.score(best), Counting(document.network, document.problem)
    require(
        score == Fraction(cores.score),
        "the cores' best partition does not have the score that it states",
    )
    least = score - Fraction(repr(float(cores.within)))

    tied, agreed, losses = False, best, []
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
        losses.append(loss)
        tied |= not loss and not counting.alike(labels, best)
        agreed = first_alike(agreed * len(best) + labels)
    core = np.array(cores.membership, np.int64)
    require(
        numbered_by_size(core) and np.array_equal(first_alike(core), first_alike(agreed)),
        "the cores are not the groups on which the best partition and the witnesses agree",
    )
    require(cores.unique is not False or tied, "no witness shows that the optimum is not unique")

    _check_cycles(document, cores, objective, interrupted)
    if cores.unique:
        require(
            counting.alike(_groups(document, len(best), _held_from(score, cores)), best),
            "the optimum is not proved unique: a partition that splits a community may be as good",
        )
        _check_joins(document, cores, objective, interrupted)
    group = _groups(document, len(best), _held_from(least, cores))
    holds = np.bincount(core, group != group[first_alike(core)]) == 0
    first = any(counting.alike(np.array(each.membership), best) for each in document.partitions[:1])
    return CoresFindings(
        score,
        score - least,
        holds.tolist(),
        losses,
        tied,
        bool(cores.unique),
        counting.step(objective),
        first,
    )


def _neighbours(cycles: list[list[int]]) -> list[Pair]:
    return [(cycle[i - 1], node) for cycle in cycles for i, node in enumerate(cycle)]


def _held_from(score: Fraction, cores: Cores) -> list[Pair]:
    """The pairs of the cycles that no partition splits if it scores so much or more."""
    below = takewhile(lambda bound: Fraction(bound.value) < score, cores.bounds)
    return [pair for bound in below for pair in _neighbours(bound.cycles)]


def _groups(document: Document, size: int, held: list[Pair]) -> Indices:
    return groups_of(size, on_copies(document.network, document.problem, held).together)


def _check_cycles(
    document: Document, cores: Cores, objective: ExactObjective, interrupted: Interrupted
) -> None:
    held: list[Pair] = []
    for number, bound in enumerate(cores.bounds, 1):
        name, penalty = f"bound {number} of the cores", Fraction(bound.penalty)
        pairs = _neighbours(bound.cycles)
        require(
            pairs and all(u != v and u < objective.size for u, v in pairs) and penalty >= 0,
            f"{name} needs cycles of two or more nodes, and a penalty of 0 or more",
        )
        penalised = objective.with_penalty(pairs, penalty)
        with within(name):
            proved = _proved(document, penalised, held, bound.certificate, interrupted)
        require(
            Fraction(bound.value) >= proved + (len(pairs) - 2) * penalty,
            f"{name} is lower than what its certificate proves",
        )
        held += pairs


def _check_joins(
    document: Document, cores: Cores, objective: ExactObjective, interrupted: Interrupted
) -> None:
    """A partition as good as the best must join no two of the groups that are held."""
    network, problem, score = document.network, document.problem, Fraction(cores.score)
    held, bounded = _held_from(score, cores), {bound.pair: bound for bound in cores.join_bounds}
    for pair in doubtful_joins(network, problem, objective, held, score, interrupted):
        doubt = f"the optimum is not proved unique: joining nodes {pair[0]} and {pair[1]}"
        require(pair in bounded, f"{doubt} may be as good")
        bound = bounded[pair]
        with within(doubt):
            proved = _proved(document, objective, [*held, pair], bound.certificate, interrupted)
        require(proved <= Fraction(bound.value) < score, f"{doubt} is not bounded below it")


def _proved(
    document: Document,
    objective: ExactObjective,
    held: list[Pair],
    proof: Certificate,
    interrupted: Interrupted,
) -> Fraction:
    require(not proof.joins, "it has joins, which keep only one of the best partitions")
    network, problem = document.network, document.problem
    return proved_bound(network, problem, proof, proof.leaves, interrupted, objective, held)
