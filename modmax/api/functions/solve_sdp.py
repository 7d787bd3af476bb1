"""The function modmax.solve_sdp."""

from functools import partial
from typing import Annotated

from ...base.options import OptionsOf
from ...document.document import Document
from ...sdp import stage as sdp
from ..call import Call
from ..public import public
from ..result import Result


@public
def solve_sdp(
    graph: object, *, stage: Annotated[partial[Document], OptionsOf(sdp.solve_sdp)], call: Call
) -> Result:
    """Embed the nodes as unit vectors, and bound every split in two.

    Solves the vector program of Agarwal and Kempe. A partition into more communities may
    score higher: for a bound on all partitions, use `solve_lp` or `solve`.

    Returns
    -------
    Result
        The `two_way_bound`, and the vectors that `cut_embedding` divides.

    Examples
    --------
    >>> import igraph, modmax
    >>> karate = igraph.Graph.Famous("Zachary")
    >>> round(modmax.solve_sdp(karate, solver="low-rank").two_way_bound, 3)
    0.376
    """
    return call.run(stage, graph)
