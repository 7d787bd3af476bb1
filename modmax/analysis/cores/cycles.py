"""Proving that cores hold, many nodes at a time.

A partition that splits a cycle parts at least two of its pairs. So if every such pair is made to
cost a little over half the margin, and the best partition stays best, then no partition within the
margin splits any of the cycles. Their nodes are then held together, so the next problem is smaller.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np
from msgspec.structs import replace
from numpy.random import default_rng

from ...model.arrays import Ints, kernel_seed
from ...model.certificate import Certificate
from ...model.cores import CycleBound, bounds_below, cycle_pairs, held_in
from ...model.document import Document
from ...model.errors import note
from ...model.figures import counted
from ...model.labels import as_pairs, by_size, members
from ...model.objective import Objective
from ...presolve.reduction import Reduction
from ...running.run import Progress, Run
from ...running.work import Work
from ..bounding import MAX_PROOF_BYTES, Posed, bound_optimum, proof_bytes
from .moves import single_moves
from .tasks import search_apart, search_from
from .witnesses import Witnesses


@dataclass(frozen=True)
class CoresSettings:
    """How a search for cores shares out its work."""

    children: int = 24  # bred before any proof; they show the partitions far from the best
    rivals: int = 4  # local searches that must fail to beat a choice of cycles before it is tried
    batch: int = 16  # searches for witnesses at a time; each may make later ones needless
    proof_work: Work = 3.0  # before the weaker half of the nodes is put off; doubles each time
    excess: float = 0.02  # of the margin, on the penalty: the gap that the bound need not close
    least_excess: float = 1e-8  # well above the tolerance of a bound, where scores have no steps


@dataclass(frozen=True, eq=False)
class _Trial:
    """Cycles of the groups that are held so far, and the problem in which they are penalised."""

    cycles: list[Ints]
    reduction: Reduction

    @property
    def named(self) -> list[list[int]]:
        return [self.reduction.first[cycle].tolist() for cycle in self.cycles]


class Prover:
    """Finds a witness against each group that looks like a core, or a proof that there is none."""

    def __init__(
        self, document: Document, witnesses: Witnesses, run: Run, settings: CoresSettings
    ) -> None:
        self.bounds = list(document.cores.bounds) if document.cores else []
        self.near: Certificate | None = None  # the multipliers from which the next bound starts
        self._document, self._witnesses, self._run = document, witnesses, run
        self._settings, self._rng = settings, default_rng([run.seed, 1])
        self._work = settings.proof_work
        self._undecided = np.zeros(len(witnesses.best), bool)  # nodes too near the limit to tell
        self._searched: set[tuple[int, int]] = set()

    def screen(self) -> None:
        """Find the witnesses that heuristics can."""
        margin = self._witnesses.within
        reduction = self.held(margin)
        self._choose(reduction, self._candidates(reduction, margin), margin)

    def prove(self, margin: Fraction) -> bool:
        """Go on until the cores at this margin are proved. Say whether they are.

        Below the witnesses' own margin only uniqueness is asked for, so the first tie ends it.
        """
        witnesses = self._witnesses
        while True:
            reduction = self.held(margin)
            if witnesses.tie and margin < witnesses.within:
                return False
            classes = self._candidates(reduction, margin)
            if not (left := len(classes) - len(np.unique(classes))):
                return not self._undecided.any()
            if self._run.budget.spent():
                return False
            self._run.report(Progress(f"{counted(left, 'node')} to prove in place"))
            if not self._hold_more(reduction, classes, margin):
                return False

    def held(self, margin: Fraction) -> Reduction:
        """The problem whose nodes are the groups that are proved to hold within a margin."""
        return Reduction.of(self.held_document(margin), dominance=False)

    def held_document(self, margin: Fraction) -> Document:
        """The document with those groups held together."""
        bounds = bounds_below(self.bounds, self._witnesses.score - margin)
        return replace(self._document, problem=held_in(self._document.problem, bounds))

    def _candidates(self, reduction: Reduction, margin: Fraction) -> Ints:
        """A label for each group, which it shares with those that no witness parts from it."""
        witnesses, first = self._witnesses, reduction.first
        labels, alone = witnesses.cores[first], self._undecided[first]
        if margin < witnesses.within:
            labels = witnesses.best[first]
            alone |= np.bincount(reduction.group, witnesses.linked) == 0
        return by_size(np.where(alone, -1 - np.arange(len(first)), labels))

    def _hold_more(self, reduction: Reduction, classes: Ints, margin: Fraction) -> bool:
        """Prove some cycles, or learn of a witness. False if there is no room for the proof."""
        witnesses, run, best = self._witnesses, self._run, self._witnesses.best
        penalty, start = self._penalty(margin), best
        target, own = witnesses.score + 2 * penalty - margin, None
        trial = self._choose(reduction, classes, margin)
        while trial and witnesses.best is best and not run.budget.spent():
            exact = witnesses.exact.with_penalty(cycle_pairs(trial.named), penalty)
            pairs = len(cycle_pairs(trial.named))
            gap = target - pairs * penalty - exact.score(start)
            attempt = bound_optimum(
                Posed(trial.reduction, exact),
                start,
                run,
                work=self._work if margin else math.inf,
                gap=gap,
                own=own,
                near=self.near,
            )
            self.near, own = attempt.certificate or self.near, None
            value = attempt.bound + (pairs - 2) * penalty
            if value < witnesses.score - margin:
                return self._record(trial, penalty, value, attempt.certificate, margin)
            beaten = exact.score(attempt.labels) > exact.score(start)
            if pairs == 2 and beaten:
                witnesses.offer([attempt.labels])
                if exact.score(attempt.labels) + pairs * penalty >= target:
                    return True
                start = attempt.labels  # it parts the one pair, but is not within the margin
            elif pairs == 2 and attempt.final:
                self._undecided[trial.named[0][1]] = True
                return True
            elif pairs == 2:
                self._work, own = 2 * self._work, attempt.certificate
            elif beaten:
                rival = attempt.labels[reduction.first]
                classes = self._follow_up(reduction, _classes(trial), [rival], margin)
                trial = self._choose(reduction, classes, margin)
            else:
                self._work *= 2
                trial = self._choose(reduction, _firmer_half(trial, best), margin)
        return True

    def _record(
        self,
        trial: _Trial,
        penalty: Fraction,
        value: Fraction,
        certificate: Certificate | None,
        margin: Fraction,
    ) -> bool:
        kept = bounds_below(self.bounds, self._witnesses.score - margin)
        size = proof_bytes(certificate) + sum(proof_bytes(bound.certificate) for bound in kept)
        if certificate is None or size > MAX_PROOF_BYTES:
            note("the proofs of the cores outgrow a document, so some cores stay candidates")
            return False
        bound = CycleBound(
            cycles=trial.named, penalty=str(penalty), value=str(value), certificate=certificate
        )
        self.bounds = [*kept, bound]
        return True

    def _choose(self, reduction: Reduction, classes: Ints, margin: Fraction) -> _Trial | None:
        """Cycles within these classes that local search cannot beat, or else one pair to decide."""
        witnesses, run, best = self._witnesses, self._run, self._witnesses.best
        start = by_size(best[reduction.first])
        penalty = float(self._penalty(margin)) / reduction.instance.objective.unit
        while witnesses.best is best and not run.budget.spent():
            if witnesses.tie and margin < witnesses.within:
                break
            if not (cycles := _cycles(reduction.instance.objective, classes)):
                cycles = _cycles(reduction.instance.objective, self._candidates(reduction, margin))
                if not cycles:
                    break
                cycles = [cycles[-1][:2]]
            pairs = as_pairs(cycle_pairs([cycle.tolist() for cycle in cycles]))
            trial = _Trial(cycles, reduction.with_penalty(pairs, penalty))
            if len(pairs) == 2:
                return trial
            instance = trial.reduction.instance
            tasks = [
                partial(search_from, start, count > 0, kernel_seed(self._rng), run.budget)
                for count in range(self._settings.rivals)
            ]
            least = instance.objective.score(start) + 1e-12 * (1 + instance.objective.magnitude)
            found = run.workers.run(instance, tasks)
            rivals = [labels for labels in found if instance.objective.score(labels) > least]
            if not rivals:
                return trial
            finer = self._follow_up(reduction, classes, rivals, margin)
            if finer.max() == classes.max():  # the rivals beat the best by rounding alone
                return trial
            classes = finer
        return None

    def _follow_up(
        self, reduction: Reduction, classes: Ints, rivals: list[Ints], margin: Fraction
    ) -> Ints:
        """Seek witnesses for the splits that rivals make, and refine the classes by them all.

        A rival often makes several moves at once, of which some alone are within the margin.
        """
        witnesses, run, first = self._witnesses, self._run, reduction.first
        witnesses.offer(rival[reduction.group] for rival in rivals)
        waiting = []
        for rival in rivals:
            finer = _meet(classes, rival)
            leaders = np.unique(finer, return_index=True)[1]  # the largest pieces come first
            anchor: dict[int, int] = {}
            for group in leaders.tolist():
                if anchor.setdefault(classes[group], group) != group:
                    waiting.append(((anchor[classes[group]], group), rival))
            classes = finer
        while waiting and not run.budget.spent():
            core, start = self._candidates(reduction, margin), witnesses.best[first]
            tasks: list[partial[list[Ints]]] = []
            while waiting and len(tasks) < self._settings.batch:
                (u, v), rival = waiting.pop()
                if core[u] == core[v] and (first[u], first[v]) not in self._searched:
                    self._searched.add((first[u], first[v]))
                    starts, seed = [by_size(start), by_size(rival)], kernel_seed(self._rng)
                    tasks.append(partial(search_apart, (u, v), starts, seed, run.budget))
            for found in run.workers.run(reduction.instance, tasks):
                witnesses.offer(labels[reduction.group] for labels in found)
        return _meet(classes, self._candidates(reduction, margin))

    def _penalty(self, margin: Fraction) -> Fraction:
        """Half of a multiple of the step between scores that is a little over the margin."""
        exact, settings = self._witnesses.exact, self._settings
        least = Fraction(settings.least_excess) * exact.unit
        excess = max(Fraction(settings.excess) * margin, least if exact.step < least / 10 else 0)
        return ((margin + excess) // exact.step + 1) * exact.step / 2


def _meet(one: Ints, other: Ints) -> Ints:
    return by_size(one.astype(np.int64) * (int(other.max()) + 1) + other)


def _classes(trial: _Trial) -> Ints:
    """A label for each cycle, and for each group that is in none."""
    labels = np.arange(trial.reduction.instance.size, dtype=np.int32)
    for cycle in trial.cycles:
        labels[cycle] = cycle[0]
    return by_size(labels)


def _firmer_half(trial: _Trial, best: Ints) -> Ints:
    """The classes without those groups that lose least by moving, which keep a bound highest."""
    labels, cycled = _classes(trial), np.concatenate(trial.cycles)
    _, loss = single_moves(trial.reduction.instance, by_size(best[trial.reduction.first]))
    loose = cycled[np.argsort(loss[cycled], kind="stable")[: len(cycled) // 2]]
    labels[loose] = -1 - loose
    return by_size(labels)


def _cycles(objective: Objective, classes: Ints) -> list[Ints]:
    """A cycle through each class of two or more, in which nodes that move together adjoin.

    Such nodes then gain the penalty only once. The order is that of single linkage.
    """
    one, other, weight = objective.edges
    inside = classes[one] == classes[other]
    one, other = one[inside], other[inside]
    closeness = weight[inside] / np.sqrt(objective.scale[one] * objective.scale[other])
    chain = {node: [node] for node in range(objective.size)}
    for edge in np.argsort(-closeness, kind="stable").tolist():
        short, long = sorted((chain[one[edge]], chain[other[edge]]), key=len)
        if short is not long:
            long += short
            chain.update(dict.fromkeys(short, long))
    order = np.array([v for u, nodes in chain.items() if nodes[0] == u for v in nodes], np.int32)
    return [order[places] for places in members(classes[order]) if len(places) > 1]
