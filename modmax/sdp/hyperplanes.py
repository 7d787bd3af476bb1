"""Rounding unit vectors to a split in two."""

import math
from typing import Literal

import numpy as np
from numpy.random import Generator

from ..base.arrays import Flags, Floats
from ..problem.objective import Objective
from ..running.budget import Budget
from ._sphere import split_gains
from .settings import HierarchySettings

Rounding = Literal["hyperplane", "charikar-wirth"]


def best_split(
    objective: Objective,
    vectors: Floats,
    trials: int,
    rounding: Rounding,
    rng: Generator,
    budget: Budget,
    settings: HierarchySettings,
) -> tuple[float, Flags]:
    """The gain and the sides of the best of so many random splits."""
    size, rank = vectors.shape
    points = vectors.astype(np.float32)
    best = -math.inf, np.zeros(size, bool)
    block = int(np.clip(settings.block_entries // size, *settings.block_trials))
    for done in range(0, trials, block):
        if done and budget.spent():
            break
        projection = points @ rng.standard_normal((rank, min(block, trials - done)), np.float32)
        if rounding == "charikar-wirth":
            # A node takes a side with probability (1 ± projection/threshold)/2, clipped to [0, 1].
            threshold = math.sqrt(4 * math.log(size))
            projection -= threshold * (2 * rng.random(projection.shape, np.float32) - 1)
        sides = projection > 0
        gains = split_gains(objective, sides.view(np.uint8))
        gains[sides.all(axis=0) | ~sides.any(axis=0)] = -math.inf
        if gains.max() > best[0]:
            best = float(gains.max()), sides[:, gains.argmax()].copy()
    return best if best[0] > -math.inf or size == 1 else _best_single_node(objective)


def _best_single_node(objective: Objective) -> tuple[float, Flags]:
    """The best split that sets one node apart from the rest.

    No hyperplane parts vectors that all agree, yet a set number of communities may need a split.
    """
    gains = -objective.total_costs()
    return float(gains.max()), np.arange(objective.size) == gains.argmax()
