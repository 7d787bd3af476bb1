"""Twins: two nodes that can be exchanged without changing any cost, size or fixed pair."""

import numpy as np

from ..problem.instance import Instance
from ..problem.steps import ROUNDING
from ..relaxation.dual import Fixed


def twins_of(node: int, instance: Instance, fixed: Fixed, step: float) -> list[int]:
    """The twins of a node, where every cost is a multiple of `step`.

    Costs that are less than half a step apart are equal. Without a step that is far above their
    rounding errors, doubles cannot tell that, and no twins are given.
    """
    objective = instance.objective
    if step <= 4 * ROUNDING * (1 + objective.magnitude):
        return []
    sums = objective.total_costs()
    same = (abs(sums - sums[node]) < step / 2) & instance.alike(node)
    alike = [u for u in np.flatnonzero(same).tolist() if u != node]
    if not alike:
        return []
    held: dict[int, dict[int, int]] = {u: {} for u in (node, *alike)}
    for u, v, y in (*fixed, *((u, v, 0) for u, v in instance.apart.tolist())):
        for end, other in (u, v), (v, u):
            if end in held:
                held[end][other] = y
    costs = objective.costs_of(node)

    def is_twin(other: int) -> bool:
        between = {node: 0, other: 0}  # their own pair stays as it is
        if held[node] | between != held[other] | between:
            return False
        difference = objective.costs_of(other) - costs
        difference[[node, other]] = 0
        return bool(abs(difference).max() < step / 2)

    return list(filter(is_twin, alike))
