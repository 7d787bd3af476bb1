from ..model.arrays import Floats, Ints

def route(
    start: Ints,
    neighbour: Ints,
    edge: Ints,
    gain: Floats,
    left: Floats,
    right: Floats,
    lengths: Floats,
    sources: Ints,
    step: float,
    drain: float,
) -> tuple[float, Floats, Floats, int]:
    """The demand routed, the load on each edge, the new lengths and the work done."""
