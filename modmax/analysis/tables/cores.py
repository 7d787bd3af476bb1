"""The core of each node, and where a wavering one goes."""

from typing import NamedTuple

import numpy as np

from ...base.labels import lowest_members
from ...base.table import Table
from ...document.document import Document
from ...report.cores_summary import CoresSummary, summarise_cores


class Move(NamedTuple):
    """The cheapest known way for a core to leave the largest core of its community."""

    core: int
    home: int  # its community in the best partition
    goes_to: int | None  # the community whose largest core it joins, or None if it joins none
    cost: float  # how far that partition scores below the best
    moved: int  # how many nodes change their community in it

    @property
    def destination(self) -> int | str:
        """Where it goes, for people to read."""
        return "new" if self.goes_to is None else self.goes_to


def moves(summary: CoresSummary) -> list[Move]:
    """The move of each wavering core that has a witness, cheapest first."""
    first = lowest_members(summary.membership)
    anchors = first[~np.array(summary.wavers)]  # a node of each community's largest core
    found = []
    for core, witness in enumerate(summary.cheapest):
        if witness is not None:
            labels, node = witness.applied_to(summary.best), first[core]
            joined = summary.best[anchors[labels[anchors] == labels[node]]].tolist()
            home, moved = int(summary.best[node]), int((labels != summary.best).sum())
            found.append(Move(core, home, min(joined, default=None), witness.loss, moved))
    return sorted(found, key=lambda move: move.cost)


def core_table(document: Document) -> Table:
    """Each node's core, whether that is proved to hold, and its move if it wavers."""
    summary = summarise_cores(document)
    assert summary is not None
    cores, move_of = summary.membership.tolist(), {m.core: m for m in moves(summary)}
    made = [move_of.get(core) for core in cores]
    return {
        "name": document.network.nodes,
        "core": cores,
        "core_size": [summary.sizes[core] for core in cores],
        "core_proved": [summary.proved[core] for core in cores],
        "community": summary.best.tolist(),
        "wavers": [summary.wavers[core] for core in cores],
        "goes_to": [move.destination if move else None for move in made],
        "cost": [move.cost if move else None for move in made],
        "nodes_moved": [move.moved if move else None for move in made],
        "objective": [document.problem.objective] * len(cores),
    }
