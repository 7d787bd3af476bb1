"""What a document's cores amount to: which are proved, and where a wavering node goes."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from .arrays import Ints
from .cores import Cores, Witness
from .document import Document
from .labels import as_pairs, components


@dataclass(frozen=True, eq=False)
class CoresSummary:
    """Cores are numbered from 0 by decreasing size, and so are the communities of `best`."""

    within: float
    best: Ints  # each node's community
    membership: Ints  # each node's core
    sizes: list[int]  # of each core
    proved: list[bool]  # whether each core is proved to hold
    wavers: list[bool]  # whether each core is not the largest of its community
    cheapest: list[Witness | None]  # that parts each wavering core from that largest one


def summarise_cores(document: Document) -> CoresSummary | None:
    """The cores of a document, if it has them."""
    if (cores := document.cores) is None:
        return None
    best, core = np.array(cores.best, np.int32), np.array(cores.membership, np.int32)
    first = np.unique(core, return_index=True)[1]  # a node of each core
    held = held_together(document, cores, cores.threshold)
    split = np.bincount(core, held != held[first[core]]) > 0
    largest = np.full(len(best), len(first))
    np.minimum.at(largest, best, core)
    anchor = first[largest[best[first]]]
    cheapest: list[Witness | None] = [None] * len(first)
    waiting = anchor != first
    for witness in sorted(cores.witnesses, key=lambda witness: witness.loss):
        labels = cores.labels(witness)
        parted = waiting & (labels[first] != labels[anchor])
        for number in np.flatnonzero(parted):
            cheapest[number] = witness
        waiting &= ~parted
    sizes, wavers = np.bincount(core).tolist(), (anchor != first).tolist()
    return CoresSummary(cores.within, best, core, sizes, (~split).tolist(), wavers, cheapest)


def held_together(document: Document, cores: Cores, threshold: Fraction) -> Ints:
    """Number the groups that are proved to stay whole in partitions that score at least so much."""
    pairs = [pair for cycle in cores.cycles_held(threshold) for pair in pairwise(cycle)]
    return components(len(cores.best), *as_pairs(pairs + document.problem.together).T)
