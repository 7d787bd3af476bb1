"""Joining nodes that some optimum has together. docs/certificate.md proves the rule.

With c the costs of pairs, u and v may be joined if, for some α = p/q ≥ 0,

    (1 + α)·c_uv ≥ Σ |c_uw − α·c_vw|   over all other nodes w

Joining other nodes can only lower that sum, so all the joins of a round can be found on the same
costs. With α = 0 the rule also stays true when v grows.
"""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Flags, Floats, Ints, totals
from ..base.labels import components, lowest_members
from ..problem.objective import Objective
from ..running.budget import Budget
from ._dominance import Round


@dataclass(frozen=True)
class DominanceSettings:
    """Limits that keep the time in proportion to the size of the network."""

    rounds: int = 100  # real networks take up to 50; a long chain may give one join a round
    arcs_per_join: int = 1000  # of a round: fewer joins do not repay the next one
    free_arcs: int = 100_000  # a round on so many takes milliseconds, and any join repays it
    most_nodes: int = 50_000  # for the search for α > 0, which is slow once the cache overflows
    effort: float = 32  # arcs read for each arc, in one round's search for α > 0
    least_reads: float = 2e7  # in such a search: some 50 ms, within which no pair is passed over


def find_joins(
    objective: Objective,
    error: Floats,
    movable: Flags,
    step: float,
    budget: Budget,
    settings: DominanceSettings = DominanceSettings(),
) -> Ints:
    """Rows u, v, p, q that meet the rule exactly, each after those before it have been made.

    `error` bounds the rounding error in the sum of each node's costs, and all costs are multiples
    of `step` unless it is 0. A node that is not `movable` is only joined as v, with α = 0.
    """
    name = np.arange(objective.size, dtype=np.int32)
    found = []
    for _ in range(settings.rounds):
        arcs = len(objective.neighbour)
        effort = max(settings.effort, settings.least_reads / (1 + arcs))
        effort *= objective.size <= settings.most_nodes
        joins = Round(objective, error, movable.view(np.uint8), step).joins(effort)
        found.append(np.column_stack([name[joins[:, :2]], joins[:, 2:]]))
        if len(joins) <= max(arcs - settings.free_arcs, 0) / settings.arcs_per_join:
            break
        if arcs > settings.free_arcs and budget.spent():
            break
        group = components(objective.size, joins[:, 0], joins[:, 1])
        objective, error = objective.contract(group), totals(group, error)
        name, movable = name[lowest_members(group)], np.bincount(group, ~movable) == 0
    return np.concatenate(found)
