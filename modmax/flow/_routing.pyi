import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Ints, Singles
from .network import FlowNetwork

def quantise(
    network: FlowNetwork, lengths: Singles, penalty: float
) -> tuple[NDArray[np.uint16], NDArray[np.uint16]]:
    """The lengths plus `penalty` as the search's integers, and the shortest at each node."""

def route(
    network: FlowNetwork,
    sources: Ints,
    length: NDArray[np.uint16],
    shortest: NDArray[np.uint16],
    slope: Singles,
    levels: int,
    limit: float,
) -> tuple[int, float, Floats, int]:
    """Visit sources in turn until the work, counted in arcs scanned, passes `limit`.

    The queue has 2^levels buckets, and a copy of the lengths grows by `slope` per unit of load.
    Returns the number of visits, the demand routed, the load on each edge and the work.
    """
