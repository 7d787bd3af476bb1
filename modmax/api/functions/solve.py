"""The function modmax.solve."""

from functools import partial
from typing import Annotated

from ...base.options import OptionsOf
from ...document.document import Document
from ...running.files import require_separate
from ...search import stage as search
from ..call import Call
from ..public import public
from ..result import Result


@public
def solve(
    graph: object, *, stage: Annotated[partial[Document], OptionsOf(search.solve)], call: Call
) -> Result:
    """Find the best partition and the tightest bound that time allows.

    Improves a partition, tightens a bound and branches until the two meet, the `gap` is
    reached or time is up. The bound is valid whenever it stops. The modularity is

        Q = 1/2m · Σ (A_uv − resolution · d_u · d_v / 2m)

    over the ordered pairs u, v that share a community, where A holds the weights, d the
    degrees and m the total weight.

    Returns
    -------
    Result
        The partition, its score, the `upper_bound`, and whether it is `optimal`.

    Examples
    --------
    >>> import igraph, modmax
    >>> karate = igraph.Graph.Famous("Zachary")
    >>> result = modmax.solve(karate)
    >>> len(result.communities), round(result.modularity, 4), result.optimal
    (4, 0.4198, True)
    """
    certificate, checkpoint = stage.keywords["certificate"], stage.keywords["checkpoint"]
    require_separate((certificate, checkpoint), "--certificate and --checkpoint")
    return call.run(stage, graph)
