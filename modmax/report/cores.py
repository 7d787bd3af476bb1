"""What a document's cores amount to: which are proved, and where a wavering node goes."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Ints
from ..base.labels import as_pairs, components, lowest_members
from ..document.cores import Cores, CycleBound, Witness
from ..document.document import Document
from ..problem.layers import on_copies
from ..problem.network import Problem
from ..problem.objectives import objective_of
from ..problem.steps import ROUNDING
from ..problem.terms import denominator, score_unit


class Move(NamedTuple):
    """The cheapest known way for a core to leave the largest core of its community."""

    core: int
    home: int  # its community in the best partition
    goes_to: int | None  # the community whose largest core it joins, or None if it joins none
    cost: float  # how far that partition scores below the best
    moved: int  # how many nodes change their community in it
    witness: int  # the same for the moves that one partition makes together

    @property
    def destination(self) -> int | str:
        """Where it goes, for people to read."""
        return "new" if self.goes_to is None else self.goes_to


@dataclass(frozen=True, eq=False)
class CoreClaims:
    """Cores are numbered from 0 by decreasing size, and so are the communities of `best`."""

    within: float
    score: Fraction  # of `best`
    best: Ints  # each node's community
    membership: Ints  # each node's core
    sizes: list[int]  # of each core
    proved: list[bool]  # whether each core is proved to hold; a single node has nothing to prove
    wavers: list[bool]  # whether each core is not the largest of its community
    parted: bool  # whether the witnesses are proved to lie within the margin of the optimum
    gap: Fraction | None  # how far the bound lies above the margin, if there are candidates
    tied: bool  # whether another partition scores as much as `best`
    unique: bool | None  # whether the optimum is unique, if that is proved either way
    _witnesses: list[Witness]

    @classmethod
    def of(cls, document: Document, bound: Fraction | None, slack: Fraction | None) -> "CoreClaims":
        """The claims, given that the optimum is proved to be at most `slack` above the best score.

        That a core holds, and that no other partition is as good, need no bound on the optimum.
        But a witness or a tie shows nothing if a better partition could leave it behind.
        """
        cores = document.cores
        assert cores is not None
        best, core = np.array(cores.best, np.int32), np.array(cores.membership, np.int32)
        first, sizes = lowest_members(core), np.bincount(core)
        problem = on_copies(document.network, document.problem)
        holds = _held_whole(problem, bounds_below(cores.bounds, cores.threshold), core)
        shown = any(partition.membership == cores.best for partition in document.partitions[:1])
        unique = bool(cores.unique) and (shown or slack == 0)
        loss = Fraction(max((witness.loss for witness in cores.witnesses), default=0))
        parted = slack is not None and (
            not slack
            or (unique and not 0 < _step_without_edges(document) <= slack)
            or loss + 2 * slack <= cores.within  # twice, since a loss is itself a rounded figure
        )
        return cls(
            within=cores.within,
            score=Fraction(cores.score),
            best=best,
            membership=core,
            sizes=sizes.tolist(),
            proved=(holds & (sizes > 1)).tolist(),
            wavers=(_largest_cores(best, core)[best[first]] != np.arange(len(first))).tolist(),
            parted=parted,
            gap=None if holds.all() else _gap(problem, cores, bound),
            tied=cores.unique is False,
            unique=unique or (False if cores.unique is False and slack == 0 else None),
            _witnesses=cores.witnesses,
        )

    @property
    def candidates(self) -> list[int]:
        """The sizes of the cores that may yet split."""
        return [size for core, size in enumerate(self.sizes) if size > 1 and not self.proved[core]]

    @property
    def settled(self) -> bool:
        """Whether these are proved to be the cores: none can split, and no two can be one."""
        return self.parted and not self.candidates

    @cached_property
    def moves(self) -> list[Move]:
        """The cheapest witnessed move of each wavering core, cheapest first."""
        best, first = self.best, lowest_members(self.membership)
        anchors = first[_largest_cores(best, self.membership)]  # a node for each community
        waiting, found = np.array(self.wavers), []
        for number, witness in enumerate(sorted(self._witnesses, key=lambda each: each.loss)):
            labels = witness.applied_to(best)
            parted = waiting & (labels[first] != labels[anchors[best[first]]])
            moved = int((labels != best).sum())
            for core in np.flatnonzero(parted).tolist():
                joined = np.flatnonzero(labels[anchors] == labels[first[core]]).tolist()
                home, goes_to = int(best[first[core]]), min(joined, default=None)
                found.append(Move(core, home, goes_to, witness.loss, moved, number))
            waiting &= ~parted
        return sorted(found, key=lambda move: (move.cost, move.core))


def are_outdated(document: Document) -> bool:
    """Whether a partition beats, by more than rounding, the one from which cores were measured."""
    cores, partitions = document.cores, document.partitions
    if not (cores and partitions) or partitions[0].membership == cores.best:
        return False
    score, unit = Fraction(cores.score), score_unit(document.network, document.problem)
    return partitions[0].score - score > ROUNDING * max(unit, abs(float(score)))


def bounds_below(bounds: Iterable[CycleBound], score: Fraction) -> list[CycleBound]:
    """The first bounds, whose cycles no partition splits if it scores at least so much."""
    return list(takewhile(lambda bound: Fraction(bound.value) < score, bounds))


def cycle_pairs(cycles: Iterable[list[int]]) -> list[tuple[int, int]]:
    """The pairs that follow one another. A cycle of two nodes has its pair twice.

    >>> cycle_pairs([[4, 5, 6], [0, 1]])
    [(4, 5), (5, 6), (6, 4), (0, 1), (1, 0)]
    """
    return [pair for cycle in cycles for pair in pairwise(cycle + cycle[:1])]


def _step_without_edges(document: Document) -> Fraction:
    """Placing nodes or copies that have no edge changes a score by a multiple of this.

    Uniqueness ignores where they go, so it proves the optimum exactly only if this is not tiny.
    """
    network, problem = document.network, document.problem
    resolution = 0 if objective_of(problem).is_modularity else problem.exact_resolution
    if coupling := problem.exact_coupling * problem.coupled:
        coupling /= denominator(network, problem, coupling)
    (a, b), (c, d) = resolution.as_integer_ratio(), coupling.as_integer_ratio()
    return Fraction(math.gcd(a * d, c * b), b * d)


def _held_whole(problem: Problem, bounds: list[CycleBound], core: Ints) -> Flags:
    """Whether these bounds' cycles, and the pairs held together, connect each core."""
    pairs = cycle_pairs(cycle for bound in bounds for cycle in bound.cycles)
    held = components(len(core), *as_pairs(problem.together + pairs).T)
    return np.asarray(np.bincount(core, held != held[lowest_members(core)[core]]) == 0)


def _gap(problem: Problem, cores: Cores, bound: Fraction | None) -> Fraction | None:
    """How far above the lowest score within the margin a partition that splits a core could be."""
    core, bounds = np.array(cores.membership, np.int32), cores.bounds
    counts = range(len(bounds) + 1)
    needed = bisect_left(counts, True, key=lambda n: all(_held_whole(problem, bounds[:n], core)))
    highest = [] if bound is None else [bound]
    if needed <= len(bounds):
        highest.append(max(Fraction(each.value) for each in bounds[:needed]))
    return min(highest) - cores.threshold if highest else None


def _largest_cores(best: Ints, core: Ints) -> Ints:
    """The largest core of each community."""
    largest = np.full(best.max() + 1, core.max(), np.int32)
    np.minimum.at(largest, best, core)
    return largest
