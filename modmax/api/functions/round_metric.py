"""The function modmax.round_metric."""

from functools import partial
from typing import Annotated

from ...base.options import OptionsOf
from ...document.document import Document
from ...lp import pivot
from ..call import Call
from ..public import public
from ..result import Result


@public
def round_metric(
    graph: object, *, stage: Annotated[partial[Document], OptionsOf(pivot.round_metric)], call: Call
) -> Result:
    """Round the distances of `solve_lp` to partitions.

    Picks a pivot, makes a community of the nodes that lie close to it, and repeats with
    the rest.

    Returns
    -------
    Result
        The best partitions of many such trials, and the bound that came in.

    Examples
    --------
    >>> import igraph, modmax
    >>> karate = igraph.Graph.Famous("Zachary")
    >>> modmax.round_metric(modmax.solve_lp(karate), trials=10).optimal
    True
    """
    return call.run(stage, graph)
