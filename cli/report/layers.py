"""The part of a report that is about layers."""

import numpy as np

from modmax.base.figures import counted, nearest
from modmax.report.claims import Claims
from modmax.report.describe import score_name
from modmax.report.layers import flexibility, persistence

from ..messages import printable
from .rows import Row, tabulated

_SHOWN = 20  # layers; --json has the scores of all
_NAME_WIDTH = 40


def layer_rows(claims: Claims) -> list[Row]:
    """How far communities persist from layer to layer."""
    share, flexible = persistence(claims.document), flexibility(claims.document)
    if share is None or flexible is None:
        return []
    moving = counted(int(np.count_nonzero(flexible)), "node changes", "nodes change")
    return [Row("Persistence", nearest(share), f"of the couplings; {moving} community")]


def layers_table(claims: Claims) -> list[str]:
    """A line for each layer, with its own score."""
    names, called = claims.document.network.layers, score_name(claims.document.problem)
    rows = [
        {
            "layer": printable(name)[:_NAME_WIDTH],
            "edges": f"{layer.edges:,}",
            "communities": f"{layer.communities:,}",
            called: None if layer.score is None else nearest(layer.score),
        }
        for name, layer in zip(names, claims.layers[:_SHOWN], strict=False)
    ]
    rest = len(names) - len(rows)
    more = [f"and {rest:,} more, whose scores --json lists"] * (rest > 0)
    return ["", *tabulated(rows, words=("layer",)), *more] if rows else []
