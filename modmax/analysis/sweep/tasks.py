"""The work at one point of a sweep, which any thread or Dask worker can do."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from numpy.random import default_rng

from ...base.arrays import Ints
from ...base.labels import by_size
from ...document.certificate import Certificate
from ...document.document import Document
from ...document.sweep import BoundAt
from ...heuristics.pool import crossover, fresh, offspring_work, polish
from ...presolve.reduction import Reduction
from ...problem.constraints import violation
from ...running.budget import Budget
from ...running.run import Run
from ...running.work import Work
from ...running.workers import Threads, Workers
from ...search.free import without_limits
from ...verify.exact import ExactObjective
from ..bounding import Attempt, Posed, bound_optimum, checked
from ..start import too_late
from .axis import Axis


class Shared(NamedTuple):
    """What all tasks are given."""

    document: Document
    exact: ExactObjective
    axis: Axis


def search_at(
    point: Fraction, starts: list[Ints], seed: int, budget: Budget, shared: Shared
) -> tuple[list[Ints], Work]:
    """Good partitions at a point: from nothing, from its neighbours' and by crossing them."""
    if budget.spent():
        return [], 0.0
    reduction = Reduction.of(shared.axis.posed(shared.document, point), dominance=False)
    instance, rng = reduction.instance, default_rng(seed)
    found = [] if budget.spent() else [fresh(instance, rng, budget)]
    for start in starts:
        if not budget.spent():
            found.append(polish(instance, by_size(start[reduction.first]), rng, budget))
    for parents in found[1:], found.copy():
        if len(parents) > 1 and not budget.spent():
            found.append(crossover(instance, parents, rng, budget))
    work = len(found) * offspring_work(instance)
    return [by_size(labels[reduction.group]) for labels in found], work


@dataclass(frozen=True, kw_only=True, eq=False)
class Bounding:
    """An attempt to prove the partition `start` optimal at a point."""

    point: Fraction
    start: Ints
    earlier: BoundAt | None  # whose multipliers it starts from
    trusted: bool  # whether that bound was found in this run
    easy: bool  # whether it was proved quickly
    work: Work
    until_beaten: bool
    seed: int
    budget: Budget
    workers: Workers | None  # unless it is itself a worker's task

    def __call__(self, shared: Shared) -> Attempt | None:
        if self.budget.spent():
            return None
        proof, document = (
            self._earlier_proof(shared),
            shared.axis.posed(shared.document, self.point),
        )
        exact, problem = shared.exact.at(document.problem), document.problem
        if not problem.sized:
            return self._attempt(document, exact, proof, free=False)
        # Rows on sizes do not hold in the free problem, so it cannot start from a proof with them.
        usable = proof if proof and proof.free else None
        free = self._attempt(without_limits(document), exact, usable, free=True)
        if free is None or not violation(document.network.nodes, problem, free.labels):
            return free
        if exact.score(free.labels) <= exact.score(self.start):
            return replace(free, labels=self.start)
        limited = self._attempt(document, exact, proof, free=False)
        if limited is None:
            return replace(free, labels=self.start, final=False)
        tighter = min(limited, free, key=lambda attempt: attempt.bound)
        return replace(limited, bound=tighter.bound, certificate=tighter.certificate)

    def _attempt(
        self, document: Document, exact: ExactObjective, proof: Certificate | None, *, free: bool
    ) -> Attempt | None:
        if self.budget.spent():
            return None
        reduction = Reduction.of(document, dominance=True, budget=self.budget)
        if too_late(document, self.budget):
            return None
        same = self.earlier is not None and Fraction(self.earlier.resolution) == self.point
        return bound_optimum(
            Posed(reduction, exact, free),
            self.start,
            Run(seed=self.seed, budget=self.budget, workers=self.workers or Threads(1)),
            work=self.work,
            until_beaten=self.until_beaten or free,
            own=proof if same else None,
            near=proof,
            easy=self.easy,
        )

    def _earlier_proof(self, shared: Shared) -> Certificate | None:
        if not (self.earlier and (proof := self.earlier.certificate)):
            return None
        if self.trusted:
            return proof
        posed = shared.axis.posed(shared.document, Fraction(self.earlier.resolution))
        return checked(posed, proof, shared.exact.at(posed.problem), self.budget)
