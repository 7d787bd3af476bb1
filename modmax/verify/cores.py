"""Checking cores. docs/certificate.md says why these steps prove them."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from ..base.errors import CheckError
from ..base.figures import counted
from ..base.labels import by_size
from ..document.certificate import Certificate
from ..document.cores import Cores, bounds_below, cycle_pairs, differ_among, held_in, linked_nodes
from ..document.document import Document
from ..problem.network import Problem
from ..report.cores_summary import summarise_cores
from ..report.summary import summarise
from .exact import Costs, ExactObjective, Interrupted, poll, require
from .partitions import check_membership, rounding
from .reductions import Pair, find_groups, lowest_linked
from .sentence import TOLERANCE
from .tree import proved_bound


def check_cores(
    document: Document, cores: Cores, best: Fraction | None, interrupted: Interrupted
) -> None:
    """Raises CheckError unless the witnesses, the bounds and `unique` are as stated.

    Reports measure the margin from the document's best partition, whose score is `best`.
    """
    objective = ExactObjective(document.network, document.problem)
    check_membership(document, cores.best, "the cores' best partition")
    require(
        objective.score(np.array(cores.best)) == Fraction(cores.score),
        "the cores' best partition does not have the score that it states",
    )
    require(
        best is not None
        and Fraction(cores.score) - best <= rounding(document.problem, objective, best),
        "the document has no partition that is as good as the cores' best",
    )
    tie = _check_witnesses(document, cores, objective, interrupted)
    require(cores.unique is not False or tie, "no witness shows that the optimum is not unique")
    for number, bound in enumerate(cores.bounds, 1):
        name, penalty = f"bound {number} of the cores", Fraction(bound.penalty)
        pairs, size = cycle_pairs(bound.cycles), objective.size
        require(
            pairs and all(u != v and u < size for u, v in pairs) and penalty >= 0,
            f"{name} needs cycles of two or more nodes, and a penalty of 0 or more",
        )
        problem = held_in(document.problem, cores.bounds[: number - 1])
        penalised = objective.with_penalty(pairs, penalty)
        proved = _proved(document, problem, penalised, bound.certificate, name, interrupted)
        require(
            Fraction(bound.value) >= proved + (len(pairs) - 2) * penalty,
            f"{name} is lower than what its certificate proves",
        )
    if cores.unique:
        _check_unique(document, cores, objective, interrupted)


def _check_witnesses(
    document: Document, cores: Cores, objective: ExactObjective, interrupted: Interrupted
) -> bool:
    """Require that they make exactly these cores. Say whether one ties with the best partition."""
    best, linked, tie = np.array(cores.best), linked_nodes(document.network), False
    agreed = best
    for number, witness in enumerate(cores.witnesses, 1):
        poll(interrupted)
        labels, name = by_size(witness.applied_to(best)), f"witness {number}"
        check_membership(document, labels.tolist(), name)
        score = objective.score(labels)
        loss = Fraction(cores.score) - score
        require(score >= cores.threshold, f"{name} is not within the margin of the best partition")
        require(
            loss >= 0 and abs(witness.loss - loss) <= rounding(document.problem, objective, score),
            f"{name} loses {float(loss)} against the best partition, not {witness.loss}",
        )
        tie |= not loss and differ_among(linked, labels, best)
        agreed = by_size(agreed.astype(np.int64) * len(best) + labels)
    require(
        agreed.tolist() == cores.membership,
        "the cores are not the groups on which the best partition and the witnesses agree",
    )
    return tie


def _check_unique(
    document: Document, cores: Cores, objective: ExactObjective, interrupted: Interrupted
) -> None:
    """A partition as good as the best must split no community, and join none."""
    score, linked = Fraction(cores.score), linked_nodes(document.network)
    problem = held_in(document.problem, bounds_below(cores.bounds, score))
    group = find_groups(objective, problem, [])
    require(
        len(np.unique(group[linked])) == len(np.unique(np.array(cores.best)[linked])),
        "the optimum is not proved unique: a partition that splits a community may be as good",
    )
    bounded = {bound.pair: bound for bound in cores.join_bounds}
    for pair in doubtful_joins(objective, problem, linked, score, interrupted):
        doubt = f"the optimum is not proved unique: joining nodes {pair[0]} and {pair[1]}"
        require(pair in bounded, f"{doubt} may be as good")
        joined, bound = replace(problem, together=[*problem.together, pair]), bounded[pair]
        proved = _proved(document, joined, objective, bound.certificate, doubt, interrupted)
        require(proved <= Fraction(bound.value) < score, f"{doubt} is not bounded below it")


def doubtful_joins(
    objective: ExactObjective,
    problem: Problem,
    linked: NDArray[np.bool_],
    score: Fraction,
    interrupted: Interrupted = lambda: False,
) -> Iterator[Pair]:
    """Pairs of groups with edges, one of which a partition must join to reach `score` by a join."""
    group = find_groups(objective, problem, [])
    if len(np.unique(group)) == problem.communities:
        return  # any join leaves too few communities
    costs, names = Costs(objective, group), np.unique(group[linked])
    apart = {(min(ends), max(ends)) for ends in group[np.array(problem.apart, int)].tolist()}
    ahead = objective.score(group) > score  # as where isolated nodes must join, and that costs
    for count, name in enumerate(names):
        poll(interrupted)
        cost = costs.of(names[:count], np.full(count, name))
        for other in names[:count][(cost >= 0) | ahead]:
            if (other, name) not in apart:
                yield int(other), int(name)


def _proved(
    document: Document,
    problem: Problem,
    objective: ExactObjective,
    proof: Certificate,
    name: str,
    interrupted: Interrupted,
) -> Fraction:
    try:
        require(not proof.joins, "it has joins, which keep only one of the best partitions")
        return proved_bound(document.network, problem, proof, proof.leaves, interrupted, objective)
    except CheckError as error:
        raise CheckError(f"{name}: {error}") from None


def cores_phrase(document: Document, cores: Cores, unit: Fraction, proved: Fraction | None) -> str:
    """Hold the summary of checked cores against their bounds and the one `proved` on all scores."""
    problem = held_in(document.problem, bounds_below(cores.bounds, cores.threshold))
    lowest = lowest_linked(problem.together)
    held = Counter(
        core for core, _ in {(c, lowest.get(u, u)) for u, c in enumerate(cores.membership)}
    )
    whole, summary = [held[core] == 1 for core in range(len(held))], summarise(document)
    stated = summarise_cores(document)
    optimal = proved is not None and proved - Fraction(cores.score) <= TOLERANCE * unit
    require(
        stated
        and stated.proved == whole
        and (not summary.cores_proved or (all(whole) and optimal)),
        "the cores would be reported as proved, and no certificate proves them",
    )
    found = f"within {cores.within:g} of it there {'is' if len(whole) == 1 else 'are'}"
    found += f" {counted(len(whole), 'core')}"
    if summary.cores_proved:
        found += ", each proved to hold and parted from the others by a witness"
    else:
        found += f" so far, of which {counted(sum(whole), 'is', 'are')} proved to hold"
    if summary.unique is None:
        return found
    return f"{found}; {'no other' if summary.unique else 'another'} partition is as good"
