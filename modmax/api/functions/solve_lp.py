"""The function modmax.solve_lp."""

from functools import partial
from typing import Annotated

from ...base.options import OptionsOf
from ...document.document import Document
from ...lp import stage as lp
from ..call import Call
from ..public import public
from ..result import Result


@public
def solve_lp(
    graph: object, *, stage: Annotated[partial[Document], OptionsOf(lp.solve_lp)], call: Call
) -> Result:
    """Bound every partition by the linear relaxation.

    Solves the triangle LP of Agarwal and Kempe. The bound comes from dual multipliers,
    so it also holds when the time limit ends the run.

    Returns
    -------
    Result
        The `upper_bound`, and the distances that `round_metric` turns into communities.

    Examples
    --------
    >>> import igraph, modmax
    >>> karate = igraph.Graph.Famous("Zachary")
    >>> round(modmax.solve_lp(karate).upper_bound, 4)
    0.4198
    """
    return call.run(stage, graph)
