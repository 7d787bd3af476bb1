"""The work at one resolution, which any thread or Dask worker can do."""

from dataclasses import dataclass
from fractions import Fraction

import msgspec
from numpy.random import default_rng

from ...base.arrays import Ints
from ...base.labels import by_size
from ...document.certificate import Certificate
from ...document.document import Document
from ...document.sweep import BoundAt
from ...heuristics.pool import crossover, fresh, polish
from ...presolve.reduction import Reduction
from ...running.budget import Budget
from ...running.run import Run
from ...running.work import Work
from ...running.workers import Threads, Workers
from ...verify.exact import ExactObjective
from ..bounding import Attempt, Posed, bound_optimum, checked

SEARCHES = 6  # local searches in one call of `search_at`, where a crossover counts as one


def search_at(
    resolution: Fraction, starts: list[Ints], seed: int, budget: Budget, document: Document
) -> list[Ints]:
    """Good partitions at a resolution: from nothing, from its neighbours' and by crossing them."""
    if starts and budget.spent():
        return []
    reduction, rng = Reduction.of(_at(document, resolution), dominance=False), default_rng(seed)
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
    """An attempt to prove the partition `start` optimal at a resolution."""

    resolution: Fraction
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
        proof = self._earlier_proof(document)
        same = self.earlier is not None and Fraction(self.earlier.resolution) == self.resolution
        document = _at(document, self.resolution)
        exact = ExactObjective(document.network, document.problem)
        return bound_optimum(
            Posed(Reduction.of(document, dominance=True), exact),
            self.start,
            Run(seed=self.seed, budget=self.budget, workers=self.workers or Threads(1)),
            work=self.work,
            until_beaten=self.until_beaten,
            own=proof if same else None,
            near=proof,
            easy=self.easy,
        )

    def _earlier_proof(self, document: Document) -> Certificate | None:
        if not (self.earlier and (proof := self.earlier.certificate)):
            return None
        if self.trusted:
            return proof
        return checked(_at(document, Fraction(self.earlier.resolution)), proof, self.budget)


def _at(document: Document, resolution: Fraction) -> Document:
    return msgspec.structs.replace(document, problem=document.problem.at(resolution))
