"""What a document's cores amount to: which are proved, and where a wavering node goes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Ints
from ..base.labels import as_pairs, components, lowest_members
from ..document.cores import Witness, bounds_below, held_in
from ..document.document import Document


@dataclass(frozen=True, eq=False)
class CoresSummary:
    """Cores are numbered from 0 by decreasing size, and so are the communities of `best`."""

    within: float
    best: Ints  # each node's community
    membership: Ints  # each node's core
    sizes: list[int]  # of each core
    proved: list[bool]  # whether each core is proved to hold
    wavers: list[bool]  # whether each core is not the largest of its community
    held: Ints  # each node's group, of those within the cores that are proved to hold
    _witnesses: list[Witness]

    @cached_property
    def cheapest(self) -> list[Witness | None]:
        """For each wavering core, the cheapest witness that parts it from that largest core."""
        first = lowest_members(self.membership)
        anchor = first[_largest_cores(self.best, self.membership)[self.best[first]]]
        cheapest: list[Witness | None] = [None] * len(first)
        waiting = anchor != first
        for witness in sorted(self._witnesses, key=lambda witness: witness.loss):
            labels = witness.applied_to(self.best)
            parted = waiting & (labels[first] != labels[anchor])
            for number in np.flatnonzero(parted):
                cheapest[number] = witness
            waiting &= ~parted
        return cheapest


def summarise_cores(document: Document) -> CoresSummary | None:
    """The cores of a document, if it has them."""
    if (cores := document.cores) is None:
        return None
    best, core = np.array(cores.best, np.int32), np.array(cores.membership, np.int32)
    problem = held_in(document.problem, bounds_below(cores.bounds, cores.threshold))
    held, first = components(len(best), *as_pairs(problem.together).T), lowest_members(core)
    return CoresSummary(
        within=cores.within,
        best=best,
        membership=core,
        sizes=np.bincount(core).tolist(),
        proved=(np.bincount(core, held != held[first[core]]) == 0).tolist(),
        wavers=(_largest_cores(best, core)[best[first]] != np.arange(len(first))).tolist(),
        held=held,
        _witnesses=cores.witnesses,
    )


def _largest_cores(best: Ints, core: Ints) -> Ints:
    """The largest core of each community."""
    largest = np.full(best.max() + 1, core.max(), np.int32)
    np.minimum.at(largest, best, core)
    return largest
