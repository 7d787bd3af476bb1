"""The lengths that steer a flow: overloaded edges grow longer, and the others shorter.

They are the triangle LP's variables. Poor ones make the flow's bound weak, but never wrong.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..base.arrays import Flags, Floats, Ints, Singles
from ._routing import quantise, route
from .network import FlowNetwork
from .settings import LengthSettings

Router = Callable[[FlowNetwork, Ints], tuple[int, float, Floats, int]]

# Steps are computed in single precision, and these keep their terms within its range.
_LEAST_CAPACITY = 1e-15
_MOST_CONGESTION = 1e6


class EdgeLengths:
    """Subgradient steps with momentum, each scaled down by how much its edge's load varies.

    An edge's congestion is its load over its capacity. Its subgradient is the congestion less the
    fraction of a pass in which that arose.
    """

    def __init__(self, capacity: Floats, cut: Flags, settings: LengthSettings) -> None:
        self.length: Singles = np.where(cut, settings.between, settings.inside).astype(np.float32)
        self._settings = settings
        self._per_load = (1 / np.maximum(capacity, _LEAST_CAPACITY)).astype(np.float32)
        self._mean = np.zeros(len(capacity), np.float32)  # recent subgradient, for a whole pass
        self._variance = np.ones(len(capacity), np.float32)
        self._time = 0.0  # in passes
        self._step_size = self._step_sizes()

    def router(self, network: FlowNetwork, limit: float) -> Router:
        """The function that visits sources, starting from the present lengths."""
        settings = self._settings
        penalty = settings.hop_penalty / (1 + self._time) ** settings.decay
        length, shortest = quantise(network, self.length, penalty)
        levels = min(math.ceil(-math.log2(settings.bucket_width * penalty)), settings.most_levels)
        slope = self._step_size * self._per_load
        return partial(
            route, length=length, shortest=shortest, slope=slope, levels=levels, limit=limit
        )

    def respond(self, loads: list[tuple[Floats, float]]) -> None:
        """Take one step, given some loads and the fraction of a pass that caused each."""
        settings = self._settings
        total, squares = np.zeros((2, len(self.length)), np.float32)
        for load, fraction in loads:
            congestion = np.minimum(load * self._per_load, _MOST_CONGESTION)
            subgradient = congestion.astype(np.float32) - fraction
            total += subgradient
            squares += subgradient * subgradient
        elapsed = sum(fraction for _, fraction in loads)
        self._time = time = self._time + elapsed
        expected = elapsed * self._mean
        direction = total + settings.momentum * time / (time + settings.momentum_delay) * expected
        self.length = np.clip(self.length + self._step_size * direction, 0, 1)
        self._mean += (total - expected) * (settings.recency / (settings.recency + time))
        self._variance += (squares - elapsed * self._variance) * (2 / (1 + time))
        self._step_size = self._step_sizes()

    def _step_sizes(self) -> Singles:
        settings = self._settings
        scale = settings.step_size / (self._time + settings.time_offset) ** settings.decay
        return np.asarray(scale / np.sqrt(self._variance + settings.variance_offset), np.float32)
