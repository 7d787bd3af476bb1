"""The cores of several documents as one, measured from the best partition that any of them has."""

from fractions import Fraction

import numpy as np
from msgspec.structs import replace

from ...document.cores import Cores
from ...document.document import Document
from ...presolve.reduction import Reduction
from ...running.budget import Budget
from ...verify.exact import ExactObjective
from .witnesses import Witnesses


def leader_first(several: list[Cores]) -> list[Cores]:
    """Put first the cores with the highest score, and of those the ones that have proved most.

    Only their proofs will be used, so the others give up theirs.
    """
    ranked = sorted(several, key=lambda cores: (-Fraction(cores.score), -_progress(cores)))
    return ranked[:1] + [replace(cores, bounds=[], join_bounds=[]) for cores in ranked[1:]]


def merged_cores(document: Document, leader: Cores, *others: Cores) -> Cores:
    """The leader's margin and proofs, with every witness that is within that margin of the best.

    A bound says how much a partition that splits some nodes can score, so it outlives the best.
    """
    best = np.array(leader.best, np.int32)
    reduction, within = Reduction.of(document, dominance=False), Fraction(repr(leader.within))
    exact = ExactObjective(document.network, document.problem)
    witnesses = Witnesses(document, reduction, exact, within, best, Budget(), searching=False)
    witnesses.offer(np.array(each.membership, np.int32) for each in document.partitions[:1])
    for cores in leader, *others:
        witnesses.offer([np.array(cores.best, np.int32)])
        witnesses.offer(each.applied_to(cores.best) for each in cores.witnesses)
    unique = leader.unique and witnesses.score == Fraction(leader.score)
    return witnesses.stated(leader.bounds, leader.join_bounds if unique else None)


def _progress(cores: Cores) -> int:
    """How many nodes the bounds hold to others. A proof that the optimum is unique counts too."""
    held = sum(len(cycle) - 1 for bound in cores.bounds for cycle in bound.cycles)
    return held + bool(cores.unique)
