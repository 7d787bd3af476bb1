"""The work at one point of a sweep, which any thread or Dask worker can do."""

from dataclasses import dataclass, replace
from fractions import Fraction

from numpy.random import default_rng

from ...base.arrays import Ints
from ...base.labels import by_size
from ...document.certificate import Certificate
from ...document.document import Document
from ...document.sweep import BoundAt
from ...heuristics.pool import crossover, fresh, polish
from ...presolve.reduction import Reduction
from ...problem.constraints import violation
from ...running.budget import Budget
from ...running.run import Run
from ...running.work import Work
from ...running.workers import Threads, Workers
from ...search.free import without_limits
from ...verify.exact import ExactObjective
from ..bounding import Attempt, Posed, bound_optimum, checked
from .axis import Axis

SEARCHES = 6  # local searches in one call of `search_at`, where a crossover counts as one


def search_at(
    axis: Axis, point: Fraction, starts: list[Ints], seed: int, budget: Budget, document: Document
) -> list[Ints]:
    """Good partitions at a point: from nothing, from its neighbours' and by crossing them."""
    if starts and budget.spent():
        return []
    reduction, rng = Reduction.of(axis.posed(document, point), dominance=False), default_rng(seed)
    instance = reduction.instance
    found = [fresh(instance, rng, budget)]
    for start in starts:
        if not budget.spent():
            found.append(polish(instance, by_size(start[reduction.first]), rng, budget))
    for parents in found[1:], found.copy():
        if len(parents) > 1 and not budget.spent():
            found.append(crossover(instance, parents, rng, budget))
    return [by_size(labels[reduction.group]) for labels in found]


@dataclass(frozen=True, kw_only=True, eq=False)
class Bounding:
    """An attempt to prove the partition `start` optimal at a point."""

    axis: Axis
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

    def __call__(self, document: Document) -> Attempt | None:
        if self.budget.spent():
            return None
        proof, document = self._earlier_proof(document), self.axis.posed(document, self.point)
        network, problem = document.network, document.problem
        exact = ExactObjective(network, problem)
        if not problem.sized:
            return self._attempt(document, exact, proof, free=False)
        # Rows on sizes do not hold in the free problem, so it cannot start from a proof with them.
        usable = proof if proof and proof.free else None
        free = self._attempt(without_limits(document), exact, usable, free=True)
        if not violation(network.nodes, problem, free.labels):
            return free
        if exact.score(free.labels) <= exact.score(self.start):
            return replace(free, labels=self.start)
        if self.budget.spent():
            return replace(free, labels=self.start, final=False)
        limited = self._attempt(document, exact, proof, free=False)
        tighter = min(limited, free, key=lambda attempt: attempt.bound)
        return replace(limited, bound=tighter.bound, certificate=tighter.certificate)

    def _attempt(
        self, document: Document, exact: ExactObjective, proof: Certificate | None, *, free: bool
    ) -> Attempt:
        same = self.earlier is not None and Fraction(self.earlier.resolution) == self.point
        return bound_optimum(
            Posed(Reduction.of(document, dominance=True), exact, free),
            self.start,
            Run(seed=self.seed, budget=self.budget, workers=self.workers or Threads(1)),
            work=self.work,
            until_beaten=self.until_beaten or free,
            own=proof if same else None,
            near=proof,
            easy=self.easy,
        )

    def _earlier_proof(self, document: Document) -> Certificate | None:
        if not (self.earlier and (proof := self.earlier.certificate)):
            return None
        if self.trusted:
            return proof
        return checked(
            self.axis.posed(document, Fraction(self.earlier.resolution)), proof, self.budget
        )
