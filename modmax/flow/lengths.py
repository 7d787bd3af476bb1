"""The lengths that steer a flow: overloaded edges grow longer, and the others shorter.

They are the triangle LP's variables. Poor ones make the flow's bound weak, but never wrong.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..model.arrays import Flags, Floats, Ints, Singles
from ._routing import quantise, route
from .network import FlowNetwork

Router = Callable[[FlowNetwork, Ints], tuple[int, float, Floats, int]]

# Time is counted in passes, and an edge's load in multiples of its weight.
_INSIDE, _BETWEEN = 0.2, 0.5  # first lengths; 0 and 1 would make the first searches far too wide
_STEP = 0.45  # after one pass; convergence is much the same from half of this to twice
_DECAY = 0.7  # power of time by which steps shrink; ½ leaves more noise, and 1 freezes too soon
_HEAD_START = 0.05  # added to the time, so that the first steps are large but finite
_CALM = 0.1  # added to an edge's variance, so that an idle edge's step is finite too
_MOMENTUM = 4.0  # times a lasting excess counts again, or slight ones would take ages to price
_SETTLING = 8.0  # passes in which half of that sets in: earlier, it would only overshoot
_MEMORY = 6  # an excess is lasting if it holds over about the last sixth of the run
_SURGE = 1e6  # loads are cut off here when steering, so that their squares fit single precision
_WEIGHTLESS = 1e-15  # lighter edges are steered as if they had this weight
_HOP = 0.02  # first penalty on every edge, so that paths do not wander among edges of length 0
_BUCKET = 16  # width of the queue's buckets in penalties; narrower ones cost time and gain nothing
_LEVELS = 10  # 2^10 buckets at most, since every search looks into each


class EdgeLengths:
    """Subgradient steps on the lengths, each scaled down by how much its edge's load varies."""

    def __init__(self, weight: Floats, cut: Flags) -> None:
        self.length: Singles = np.where(cut, _BETWEEN, _INSIDE).astype(np.float32)
        self._gain = (1 / np.maximum(weight, _WEIGHTLESS)).astype(np.float32)
        self._lasting = np.zeros(len(weight), np.float32)  # recent mean excess in a pass
        self._variance = np.ones(len(weight), np.float32)
        self._time = 0.0
        self._step = self._steps()

    def router(self, network: FlowNetwork, limit: float) -> Router:
        """The function that visits sources, starting from the present lengths."""
        hop = _HOP / (1 + self._time) ** _DECAY
        length, shortest = quantise(network, self.length, hop)
        levels = min(math.ceil(-math.log2(_BUCKET * hop)), _LEVELS)
        rise = self._step * self._gain
        return partial(
            route, length=length, shortest=shortest, rise=rise, levels=levels, limit=limit
        )

    def respond(self, loads: list[tuple[Floats, float]]) -> None:
        """Step by the excess of each load over what its fraction of a pass may carry."""
        total, squares = np.zeros((2, len(self.length)), np.float32)
        for load, fraction in loads:
            excess = np.minimum(load * self._gain, _SURGE).astype(np.float32) - fraction
            total += excess
            squares += excess * excess
        elapsed = sum(fraction for _, fraction in loads)
        self._time = time = self._time + elapsed
        expected = elapsed * self._lasting
        push = total + _MOMENTUM * time / (time + _SETTLING) * expected
        self.length = np.clip(self.length + self._step * push, 0, 1)
        self._lasting += (total - expected) * (_MEMORY / (_MEMORY + time))
        self._variance += (squares - elapsed * self._variance) * (2 / (1 + time))
        self._step = self._steps()

    def _steps(self) -> Singles:
        scale = _STEP / (self._time + _HEAD_START) ** _DECAY
        return np.asarray(scale / np.sqrt(self._variance + _CALM), np.float32)
