"""The function modmax.cut_embedding."""

from functools import partial
from typing import Annotated

from ...base.options import OptionsOf
from ...document.document import Document
from ...sdp import hierarchy
from ..call import Call
from ..public import public
from ..result import Result


@public
def cut_embedding(
    graph: object,
    *,
    stage: Annotated[partial[Document], OptionsOf(hierarchy.cut_embedding)],
    call: Call,
) -> Result:
    """Cut the vectors of `solve_sdp` into a hierarchy of communities.

    Splits the network by the best of many random hyperplanes, and then always the
    community whose split gains most.

    Returns
    -------
    Result
        The partition, and the tree of splits.

    Examples
    --------
    >>> import igraph, modmax
    >>> karate = igraph.Graph.Famous("Zachary")
    >>> halves = modmax.cut_embedding(modmax.solve_sdp(karate, solver="low-rank"), splits=1)
    >>> [len(community) for community in halves.communities]
    [17, 17]
    """
    return call.run(stage, graph)
