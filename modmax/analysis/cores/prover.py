"""Proving that cores hold, many nodes at a time.

A partition that splits a cycle parts at least two of its pairs. So if every such pair is made to
cost a little over half the margin, and the best partition stays best, then no partition within the
margin splits any of the cycles. Their nodes are then held together, so the next problem is smaller.
"""

import math
from collections import defaultdict
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.random import default_rng

from ...base.arrays import Ints, kernel_seed
from ...base.errors import note
from ...base.figures import counted
from ...base.labels import by_size, components, lowest_members
from ...document.certificate import Certificate
from ...document.cores import CycleBound
from ...document.document import Document, Partition
from ...presolve.reduction import Reduction
from ...report.cores import bounds_below, cycle_pairs
from ...running.run import Progress, Run
from ...running.work import Work
from ..bounding import MAX_PROOF_BYTES, Posed, bound_optimum, proof_bytes
from ..start import too_late
from .cycles import Trial, cycles_through
from .settings import CoresSettings
from .tasks import search_apart, search_from
from .witnesses import Witnesses

_NARROWER = Fraction(2, 10**9)  # of the score's unit: twice the gap that a bound can always close


class _Failure(NamedTuple):
    """A bound that stayed too high."""

    labels: Ints  # the best partition of the penalised problem that is known
    beaten: bool  # whether that is better than the one from which the search started
    final: bool  # more work would not tighten the bound


class Prover:
    """Finds a witness against each group that looks like a core, or a proof that there is none."""

    def __init__(
        self,
        document: Document,
        bounds: list[CycleBound],
        witnesses: Witnesses,
        run: Run,
        settings: CoresSettings,
    ) -> None:
        self.bounds = bounds
        self.near: Certificate | None = None  # the multipliers from which the next bound starts
        self.document, self._witnesses, self._run = document, witnesses, run
        self._settings, self._rng = settings, default_rng([run.seed, 1])
        self._work = settings.proof_work
        # For a lowest score, the nodes whose leaving costs too nearly the margin to tell.
        self._undecided = defaultdict[Fraction, list[int]](list)
        self._full = False  # whether a proof has found no room in the document
        self._held = list[tuple[int, int]](), witnesses.reduction  # the last that was asked for
        self._searched: set[tuple[int, int]] = set()

    def screen(self) -> None:
        """Find the witnesses that heuristics can."""
        if self._run.budget.spent():
            return
        margin = self._witnesses.within
        reduction = self.held(margin)
        self._choose(reduction, self._candidates(reduction, margin), margin)

    def prove_cores(self) -> bool:
        """Go on until each core is proved or cannot be. Say whether it came to that.

        One that cannot is proved at a slightly narrower margin, which shows how little is open.
        """
        within = self._witnesses.within
        narrower = within - _NARROWER * self._witnesses.exact.unit
        if not self._prove(within):
            return False
        return self._decided(within) or narrower <= 0 or self._prove(narrower)

    def prove_unsplit(self) -> bool:
        """Try to show that no partition as good as the best splits one of its communities."""
        return self._prove(Fraction(0)) and self._decided(Fraction(0))

    def _prove(self, margin: Fraction) -> bool:
        """Go on until nothing is left to try at this margin. Say whether it came to that."""
        while not (self._witnesses.tie and self._for_uniqueness(margin)):
            if too_late(self.document, self._run.budget):
                break
            reduction = self.held(margin)
            classes = self._candidates(reduction, margin)
            if not (left := len(classes) - len(np.unique(classes))):
                return True
            if self._full or self._run.budget.spent():
                break
            self._run.report(Progress(f"{counted(left, 'node')} to prove in place"))
            self._hold_more(reduction, classes, margin)
        return False

    def _decided(self, margin: Fraction) -> bool:
        return not self._undecided[self._witnesses.score - margin]

    def _for_uniqueness(self, margin: Fraction) -> bool:
        """Whether the cores are not asked for at this margin, so that the first tie ends it."""
        return margin == 0 < self._witnesses.within

    def held(self, margin: Fraction) -> Reduction:
        """The problem whose nodes are the groups that are proved to hold within a margin."""
        if (pairs := self.held_pairs(margin)) != self._held[0]:
            # The best partition shows that those groups can be packed within any limits on size.
            best = Partition(float(self._witnesses.score), "cores", self._witnesses.best.tolist())
            document = replace(self.document, partitions=[best])
            self._held = pairs, Reduction.of(document, dominance=False, held=pairs)
        return self._held[1]

    def held_pairs(self, margin: Fraction) -> list[tuple[int, int]]:
        """The pairs of the cycles that connect those groups."""
        bounds = bounds_below(self.bounds, self._witnesses.score - margin)
        return cycle_pairs(cycle for bound in bounds for cycle in bound.cycles)

    def _candidates(self, reduction: Reduction, margin: Fraction) -> Ints:
        """A label for each group, which it shares with those that no witness parts from it."""
        witnesses, first = self._witnesses, reduction.first
        labels = witnesses.cores[first]
        alone = np.isin(first, self._undecided[witnesses.score - margin])
        if self._for_uniqueness(margin):
            leader = reduction.group[lowest_members(witnesses.pieces)[witnesses.pieces]]
            labels = components(len(first), reduction.group, leader)
        return by_size(np.where(alone, -1 - np.arange(len(first)), labels))

    def _hold_more(self, reduction: Reduction, classes: Ints, margin: Fraction) -> None:
        """Prove some cycles, or learn of a witness. Cycles that fail are cut shorter."""
        best = self._witnesses.best
        while (trial := self._choose(reduction, classes, margin)) and self._witnesses.best is best:
            if trial.is_one_pair:
                self._decide(trial, margin)
                return
            # Without a margin the penalty is so small that fewer nodes make the bound no easier.
            failure = self._try(trial, margin, best, self._work if margin else math.inf)
            if failure is None:
                return
            if failure.beaten:
                rival = failure.labels[reduction.first]
                classes = self._follow_up(reduction, trial.classes(), [rival], margin)
            else:
                classes, self._work = trial.firmer_half(best), 2 * self._work

    def _decide(self, trial: Trial, margin: Fraction) -> None:
        """Prove that one pair stays together, or find a witness that parts it."""
        witnesses, start = self._witnesses, self._witnesses.best
        while failure := self._try(trial, margin, start, math.inf):
            witnesses.offer([failure.labels])
            if failure.beaten and witnesses.exact.score(failure.labels) < witnesses.score - margin:
                start = failure.labels  # it parts the pair, but beyond the margin
                continue
            if failure.final and not failure.beaten:
                self._undecided[witnesses.score - margin].append(trial.named[0][1])
            return

    def _try(self, trial: Trial, margin: Fraction, start: Ints, work: Work) -> _Failure | None:
        """Bound the partitions that split a cycle. Says what came of it, if not a proof."""
        witnesses, pairs, penalty = self._witnesses, cycle_pairs(trial.named), self._penalty(margin)
        exact, threshold = witnesses.exact.with_penalty(pairs, penalty), witnesses.score - margin
        penalties = (len(pairs) - 2) * penalty  # the most that such a partition pays
        gap = threshold - penalties - exact.score(start)
        attempt = bound_optimum(
            Posed(trial.reduction, exact), start, self._run, work=work, gap=gap, near=self.near
        )
        self.near, value = attempt.certificate or self.near, attempt.bound + penalties
        if value >= threshold:
            beaten = exact.score(attempt.labels) > exact.score(start)
            return _Failure(attempt.labels, beaten, attempt.final)
        kept, proof = bounds_below(self.bounds, threshold), attempt.certificate
        size = proof_bytes(proof) + sum(proof_bytes(bound.certificate) for bound in kept)
        if proof is None or size > MAX_PROOF_BYTES:
            note("the proofs of the cores outgrow a document, so some cores stay candidates")
            self._full = True
        else:
            bound = CycleBound(
                cycles=trial.named, penalty=str(penalty), value=str(value), certificate=proof
            )
            self.bounds = [*kept, bound]
        return None

    def _choose(self, reduction: Reduction, classes: Ints, margin: Fraction) -> Trial | None:
        """Cycles within these classes that local search cannot beat, or else one pair to decide."""
        witnesses, run, best = self._witnesses, self._run, self._witnesses.best
        start, objective = by_size(best[reduction.first]), reduction.instance.objective
        penalty = float(self._penalty(margin)) / objective.unit
        while witnesses.best is best and not run.budget.spent():
            if witnesses.tie and self._for_uniqueness(margin):
                break
            if not (cycles := cycles_through(objective, classes, run.budget)):
                cycles = cycles_through(objective, self._candidates(reduction, margin), run.budget)
                if not cycles:
                    break
                cycles = [cycles[-1][:2]]
            trial = Trial.of(cycles, reduction, penalty)
            if trial.is_one_pair:
                return trial
            instance = trial.reduction.instance
            tasks = [
                partial(search_from, start, count > 0, kernel_seed(self._rng), run.budget)
                for count in range(self._settings.rivals)
            ]
            least = instance.objective.score(start) + 1e-12 * (1 + instance.objective.magnitude)
            found = run.workers.run(instance, tasks)
            rivals = [labels for labels in found if instance.objective.score(labels) > least]
            if run.budget.spent():
                witnesses.offer(rival[reduction.group] for rival in rivals)
                break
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
