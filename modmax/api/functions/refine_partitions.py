"""The function modmax.refine_partitions."""

from functools import partial
from typing import Annotated

from ...base.options import OptionsOf
from ...document.document import Document
from ...heuristics import stage as heuristics
from ..call import Call
from ..public import public
from ..result import Result


@public
def refine_partitions(
    graph: object,
    *,
    stage: Annotated[partial[Document], OptionsOf(heuristics.refine_partitions)],
    call: Call,
) -> Result:
    """Improve partitions by Kernighan–Lin moves.

    Starts from the partitions of a Result, or from `partition`, and never returns a
    worse one. The pool can also start from none.

    Returns
    -------
    Result
        The improved partitions, and the bound that came in.

    Examples
    --------
    >>> import igraph, modmax
    >>> karate = igraph.Graph.Famous("Zachary")
    >>> greedy = karate.community_fastgreedy().as_clustering()
    >>> modmax.refine_partitions(karate, partition=greedy).modularity > greedy.modularity
    True
    """
    return call.run(stage, graph)
