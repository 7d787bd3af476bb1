"""The function modmax.find_cores."""

from functools import partial
from typing import Annotated

from ...analysis.cores import stage as analysis
from ...base.options import OptionsOf
from ...document.document import Document
from ..call import Call
from ..public import public
from ..result import Result


@public
def find_cores(
    graph: object,
    *,
    stage: Annotated[partial[Document], OptionsOf(analysis.find_cores)],
    call: Call,
) -> Result:
    """Find the groups that every partition `within` a margin of the best keeps together.

    Solves the problem first if need be. Two nodes are in one core when no partition that
    scores at least the best less `within` parts them. Stopped early, it says whether the
    cores are proved. Given a Result with cores, it goes on from there.

    Returns
    -------
    Result
        With the sizes of the `cores`, `cores_proved`, and whether the optimum is `unique`.
        `table("cores")` gives each node's core, and `plot("cores")` draws them.

    Examples
    --------
    >>> import igraph, modmax
    >>> result = modmax.find_cores(igraph.Graph.Famous("Zachary"), within=0.001)
    >>> result.cores, result.cores_proved, result.unique
    ([11, 11, 6, 5, 1], True, True)
    """
    return call.run(stage, graph)
