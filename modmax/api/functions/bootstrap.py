"""The function modmax.bootstrap."""

from functools import partial
from typing import Annotated

from ...analysis.sampling import bootstrap as analysis
from ...base.options import OptionsOf
from ...document.document import Document
from ..call import Call
from ..public import public
from ..result import Result


@public
def bootstrap(
    graph: object,
    *,
    stage: Annotated[partial[Document], OptionsOf(analysis.bootstrap)],
    call: Call,
) -> Result:
    """Tell which nodes stay in their communities when the weights are perturbed.

    Solves the problem first if there is no partition. Then it multiplies each weight by a
    gamma variate with mean 1 and standard deviation `noise`, and searches again, many times.
    It proves nothing, and so serves on large networks. Stopped early, it keeps the samples
    finished in order, and given that Result it goes on from there.

    Returns
    -------
    Result
        With the `stability` of each community. `table("nodes")` gives each node's confidence
        and the community that it otherwise joins, and `plot("confidence")` draws them.

    Examples
    --------
    >>> import igraph, modmax
    >>> result = modmax.bootstrap(igraph.Graph.Famous("Zachary"))
    >>> result.bootstrap_samples, min(result.stability) > 0.5
    (100, True)
    """
    return call.run(stage, graph)
