"""The best partition, those within the margin of it, and the cores on which they all agree."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TypeVar

import numpy as np

from ...base.arrays import Ints
from ...base.labels import by_size, members
from ...document.cores import Cores, CycleBound, JoinBound, Witness
from ...document.document import Document
from ...presolve.reduction import Reduction
from ...problem.layers import connected_pieces
from ...report.cores import bounds_below
from ...running.budget import Budget
from ...verify.exact import ExactObjective
from ..start import too_late
from .moves import single_moves
from .sameness import Sameness

_DOUBT = 1e-11  # of the magnitudes summed: so near a limit, a loss is worked out exactly
_LATE_SIZE = (
    1_000_000  # partitions × (nodes + edges) taken in after the deadline, in a fifth of a second
)
_MOVES_UNDONE = 16  # of a witness's largest; one with more is another partition altogether

Item = TypeVar("Item")


class Witnesses:
    """Takes in partitions, and keeps those within the margin that have something new to show."""

    def __init__(
        self,
        document: Document,
        reduction: Reduction,
        exact: ExactObjective,
        within: Fraction,
        best: Ints,
        budget: Budget,
        *,
        searching: bool = True,
    ) -> None:
        """The reduction has no joins. If `searching`, simple moves vary each new witness."""
        self.within, self.exact, self._searching = within, exact, searching
        self._document, self.reduction, self._budget = document, reduction, budget
        self._sameness = Sameness(document.network, document.problem)
        objective = self.reduction.instance.objective
        self._doubt = _DOUBT * (1 + objective.magnitude) * objective.unit
        self._late = _LATE_SIZE // (len(best) + len(document.network.weight))
        self._start_from(best)
        self._offer_moves(self.best, 0.0)

    def offer(self, partitions: Iterable[Ints]) -> None:
        """Take in partitions that the problem allows. One that beats the best replaces it."""
        for labels in self._in_time(partitions):
            loss = self._exact_if_close(self._value - self._value_of(labels), labels)
            if loss < 0:
                self.rebase(labels)
            elif loss <= self.within and self._add(witness := self._as_witness(labels, loss), loss):
                self._offer_moves(by_size(labels), float(loss))
                self.offer(self._simpler(witness))

    def rebase(self, best: Ints) -> None:
        """Take a better partition as the best, and keep the witnesses that are still near it."""
        old, found = self.best, sorted(self._found, key=lambda witness: witness.loss)
        self._start_from(best)
        self._offer_moves(self.best, 0.0)
        self.offer([old])
        self.offer(witness.applied_to(old) for witness in found)

    def stated(self, bounds: list[CycleBound], joins: list[JoinBound] | None) -> Cores:
        """The cores for a document, with the cheapest witness known for each split, and a tie.

        `joins` complete the proof that the best partition is unique, if there is one.
        """
        cells, ranked = _Cells(self.best), sorted(self._found, key=lambda witness: witness.loss)
        return Cores(
            within=float(self.within),
            score=str(self.score),
            best=self.best.tolist(),
            membership=by_size(self.cores).tolist(),
            unique=False if self.tie else None if joins is None else True,
            witnesses=[each for each in ranked if cells.split(each) or each is self.tie],
            bounds=bounds_below(bounds, self.score),
            join_bounds=joins or [],
        )

    @property
    def cores(self) -> Ints:
        """The groups on which the best partition and all witnesses agree."""
        return self._cores.label

    def _start_from(self, best: Ints) -> None:
        best = by_size(connected_pieces(self._document.network, self._document.problem, best))
        self.best, self.score, self._value = best, self.exact.score(best), self._value_of(best)
        self.pieces = self._sameness.pieces(best)  # which an equal optimum would have too
        self.tie: Witness | None = None  # as good as the best, and with other pieces
        self._found: list[Witness] = []
        self._cores, self._cheapest = _Cells(self.best), np.full(len(best), np.inf)

    def _offer_moves(self, labels: Ints, loss: float) -> None:
        """Take in the partitions that differ from a witness, or the best, by one node."""
        if not self._searching or too_late(self._document, self._budget):
            return
        instance, first = self.reduction.instance, self.reduction.first
        target, losses = single_moves(instance, labels[first])
        losses = loss + losses * instance.objective.unit
        near = np.flatnonzero(losses <= self.within + self._doubt)
        best = self.best
        for group in self._in_time(near[np.argsort(losses[near], kind="stable")]):
            nodes = np.flatnonzero(self.reduction.group == group)
            if self.best is not best:
                return
            if labels is not best and self._cores.size_of(nodes[0]) == len(nodes):
                continue
            moved = labels.copy()
            moved[nodes] = target[group]
            total = self._exact_if_close(float(losses[group]), moved)
            if 0 <= total <= self.within and instance.allows(moved[first]):
                self._add(self._as_witness(moved, total), total)

    def _simpler(self, witness: Witness) -> Iterator[Ints]:
        """The witness with one of its moves undone, where that is allowed and loses less."""
        best, nodes = self.best, np.array(witness.nodes)
        move = by_size(best[nodes].astype(np.int64) * len(best) + witness.communities)
        for undone in members(move)[:_MOVES_UNDONE] if self._searching and move.any() else ():
            labels = witness.applied_to(best)
            labels[nodes[undone]] = best[nodes[undone]]
            allowed = self.reduction.instance.allows(by_size(labels[self.reduction.first]))
            if allowed and self._value - self._value_of(labels) < witness.loss - self._doubt:
                yield labels

    def _add(self, witness: Witness, loss: Fraction | float) -> bool:
        """Keep a witness if it splits a core, moves a node more cheaply, or is the first tie."""
        splits = self._cores.split(witness)
        cheaper = bool((witness.loss < self._cheapest[witness.nodes] - self._doubt).any())
        if ties := loss == 0 and self.tie is None and self._differs(witness):
            self.tie = witness
        if splits or cheaper or ties:
            self._found.append(witness)
            np.minimum.at(self._cheapest, witness.nodes, witness.loss)
        return splits or cheaper

    def _differs(self, witness: Witness) -> bool:
        labels = witness.applied_to(self.best)
        return not np.array_equal(self._sameness.pieces(labels), self.pieces)

    def _as_witness(self, labels: Ints, loss: Fraction | float) -> Witness:
        """Number the communities after those of the best that they overlap most."""
        size = len(labels)
        cells, counts = np.unique(labels.astype(np.int64) * size + self.best, return_counts=True)
        number, taken = np.full(labels.max() + 1, -1, np.int32), set()
        for cell in cells[np.argsort(-counts, kind="stable")].tolist():
            community, like = divmod(cell, size)
            if number[community] < 0 and like not in taken:
                number[community] = like
                taken.add(like)
        new = np.intersect1d(np.flatnonzero(number < 0), cells // size)
        number[new] = self.best.max() + 1 + np.arange(len(new))
        nodes = np.flatnonzero(number[labels] != self.best)
        return Witness(
            loss=float(loss), nodes=nodes.tolist(), communities=number[labels[nodes]].tolist()
        )

    def _value_of(self, labels: Ints) -> float:
        objective = self.reduction.instance.objective
        return objective.score(by_size(labels[self.reduction.first])) * objective.unit

    def _exact_if_close(self, loss: float, labels: Ints) -> Fraction | float:
        clear = min(abs(loss), abs(loss - self.within)) > self._doubt
        # Solvers understate what it costs to join a pair whose weight is below their floor.
        if clear and (self.reduction.floor is None or loss > self.within):
            return loss
        return self.score - self.exact.score(by_size(labels))

    def _in_time(self, items: Iterable[Item]) -> Iterator[Item]:
        """After the deadline still a few, so that a late change of the best has some witnesses."""
        for item in items:
            self._late -= self._budget.spent()
            if self._late < 0:
                return
            yield item


class _Cells:
    """A partition that witnesses refine, each in a time that goes with the nodes that it moves."""

    def __init__(self, best: Ints) -> None:
        self.label = best.copy()
        self._sizes: list[int] = np.bincount(best).tolist()

    def size_of(self, node: int) -> int:
        return self._sizes[int(self.label[node])]

    def split(self, witness: Witness) -> bool:
        leaving: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for node, community in zip(witness.nodes, witness.communities, strict=True):
            leaving[self.label[node], community].append(node)
        before = len(self._sizes)
        for (cell, _), nodes in leaving.items():
            if len(nodes) < self._sizes[cell]:
                self._sizes[cell] -= len(nodes)
                self.label[nodes] = len(self._sizes)
                self._sizes.append(len(nodes))
        return len(self._sizes) > before
