"""How many layers, copies and couplings a network may have."""

from ...problem.network import MAX_EDGES, MAX_LAYERS, MAX_NODES
from ..origin import Origin


def check_layers(
    origin: Origin, layers: int, nodes: int, kind: str | None = None, window: str | None = None
) -> None:
    """Refuse layers past the limits, before anything is made for each."""
    pairs = layers * (layers - 1) // 2 if kind == "categorical" else 0
    for count, limit, what in (
        (layers, MAX_LAYERS, "layers"),
        (layers * nodes, MAX_NODES, "copies of nodes"),
        (pairs * nodes, MAX_EDGES, "couplings"),
    ):
        if count > limit:
            advice = "a wider --window" if window else "fewer layers, or --window if they are times"
            raise origin.error(
                f"{count:,} {what} are more than the limit of {limit:,}; give {advice}"
            )
